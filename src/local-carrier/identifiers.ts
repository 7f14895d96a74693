import { randomBytes } from 'node:crypto';

export const API_VERSION = '2010-04-01';

/** A new identifier in Twilio's shape, such as `CA` and 32 hex digits. */
export function newSid(prefix: string): string {
  return prefix + randomBytes(16).toString('hex');
}

/** Whether a phone number is in E.164 form. */
export function isE164(number: string): boolean {
  return /^\+[1-9]\d{6,14}$/.test(number);
}

/** A moment, by default the present, in the RFC 2822 form that Twilio writes. */
export function timestamp(at = Date.now()): string {
  return new Date(at).toUTCString().replace('GMT', '+0000');
}

/** An http or https URL, resolved against `base`; undefined for anything else. */
export function webUrl(text: string, base?: URL): URL | undefined {
  if (!URL.canParse(text, base?.href)) return undefined;
  const url = new URL(text, base);
  // Node throws on credentials whose percent-encoding is broken.
  return /^https?:$/.test(url.protocol) && decodes(url.username) && decodes(url.password) ? url : undefined;
}

/** Whether a URL names this machine. */
export function isLoopback({ hostname }: URL): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

function decodes(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

/** The parameters of a status callback. Only a call's last one has `seconds`. */
export function progress(sequence: number, seconds?: number): Record<string, string> {
  return {
    CallbackSource: 'call-progress-events',
    SequenceNumber: String(sequence),
    Timestamp: timestamp(),
    ...(seconds !== undefined && {
      CallDuration: String(seconds),
      Duration: String(Math.ceil(seconds / 60)),
    }),
  };
}
