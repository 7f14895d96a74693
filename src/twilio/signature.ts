import { createHmac, timingSafeEqual } from 'node:crypto';

/** A form's fields. A repeated one has a list. */
export type Form = Readonly<Record<string, string | string[] | undefined>>;

/** What Twilio signs after the URL: each name and value, in order, with repeated values counted once. */
export function signedFields(form: Form): string {
  let text = '';
  for (const name of Object.keys(form).sort()) {
    const value = form[name] ?? '';
    if (typeof value === 'string') text += name + value;
    else for (const each of [...new Set(value)].sort()) text += name + each;
  }
  return text;
}

/** Twilio signs some URLs with their port and some without, whichever way they were given. */
function otherSpellings(url: string): string[] {
  const [, scheme, host, port, rest] = /^(\w+):\/\/(\[[^\]]*\]|[^/:?]*)(:\d+)?(.*)$/s.exec(url) ?? [];
  if (!scheme) return [];
  return [
    port
      ? `${scheme}://${host}${rest}`
      : `${scheme}://${host}:${scheme.endsWith('ss') || scheme === 'https' ? 443 : 80}${rest}`,
  ];
}

const digestOf = (token: string, text: string): string =>
  createHmac('sha1', token).update(text).digest('base64');

export const sign = (token: string, url: string, form: Form): string =>
  digestOf(token, url + signedFields(form));

export function isSigned(token: string, signature: string, url: string, fields: string): boolean {
  const given = Buffer.from(signature);
  const matches = (spelling: string): boolean => {
    const expected = Buffer.from(digestOf(token, spelling + fields));
    return expected.length === given.length && timingSafeEqual(expected, given);
  };
  return matches(url) || otherSpellings(url).some(matches);
}
