/** Asks Twilio to try again when it cannot connect or gets a 5xx. A repeat is harmless. */
export const SMS_RETRY = '#rc=2&rp=ct,5xx';

/** Where Twilio reports what became of a call's texts. */
export const deliveryUrl = (base: string, call: string): string =>
  `${base}/status/text?call=${encodeURIComponent(call)}${SMS_RETRY}`;
