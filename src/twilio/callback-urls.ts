/** Asks Twilio to try again when it cannot connect or gets a 5xx. A repeat is harmless. */
export const SMS_RETRY = '#rc=2&rp=ct,5xx';

/** Where Twilio reports what became of a call's texts. */
export const deliveryUrl = (base: string, call: string): string =>
  `${base}/status/text?call=${encodeURIComponent(call)}${SMS_RETRY}`;

export const recordingUrl = (base: string, kind: 'message' | 'call'): string =>
  `${base}/status/recording?kind=${kind}${SMS_RETRY}`;

/** `entry` is run with the text, and `sets` is the variable that holds the message. */
export function transcriptionUrl(base: string, entry?: string, sets = ''): string {
  const query = entry ? `?entry=${encodeURIComponent(entry)}&sets=${encodeURIComponent(sets)}` : '';
  return `${base}/status/transcription${query}${SMS_RETRY}`;
}
