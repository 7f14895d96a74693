import { createHmac } from 'node:crypto';

/** X-Twilio-Signature. Credentials and the fragment are not signed, nor is the port of a secure URL. */
export function sign(authToken: string, url: URL, form: Record<string, string>): string {
  const host = ['https:', 'wss:'].includes(url.protocol) ? url.hostname : url.host;
  const hmac = createHmac('sha1', authToken).update(`${url.protocol}//${host}${url.pathname}${url.search}`);
  for (const name of Object.keys(form).sort()) hmac.update(name + form[name]);
  return hmac.digest('base64');
}
