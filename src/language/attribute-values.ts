// The spellings that attribute values and words share. Each reader throws an error that says what it takes.

/** Milliseconds, from `1.5s`, `500ms`, `2m` or `1h`. */
export function readDuration(text: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?|\.\d+) ?(ms|s|m|h)$/i.exec(text.trim()) ?? [];
  const scale = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 }[unit.toLowerCase()];
  if (!scale)
    throw new Error(`"${text}" is not a length of time. Write it with its unit, like 1.5s or 500ms.`);
  return Math.round(Number(amount) * scale);
}

export function readFlag(text: string): boolean {
  if (/^(true|yes|on)$/i.test(text)) return true;
  if (/^(false|no|off)$/i.test(text)) return false;
  throw new Error(`"${text}" is neither true nor false.`);
}

/** Whether a flag is present and true. One that cannot be read has been reported already. */
export const isOn = (text: string | undefined): boolean => /^(true|yes|on)$/i.test(text ?? '');

export function readList(text: string): string[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
}

export function readChoice<T extends string>(text: string, choices: readonly T[]): T {
  const choice = choices.find((candidate) => candidate === text.toLowerCase());
  if (choice === undefined) throw new Error(`"${text}" is not one of: ${choices.join(', ')}.`);
  return choice;
}

export function readCount(text: string, least: number, most: number): number {
  const count = /^\d+$/.test(text) ? Number(text) : Number.NaN;
  if (count >= least && count <= most) return count;
  throw new Error(`"${text}" is not a whole number from ${least} to ${most}.`);
}

export function readLength(text: string): { min: number; max: number } {
  const [, least, most = least] = /^(\d{1,4})(?:\s*(?:-|–|to|\.\.)\s*(\d{1,4}))?$/.exec(text) ?? [];
  const [min, max] = [Number(least), Number(most)];
  if (min >= 1 && max >= min) return { min, max };
  throw new Error(`"${text}" is not a length. Write one like 6, or 4-8.`);
}

/** A language tag in its usual case, such as `es-MX`. */
export function readLanguage(text: string): string {
  const [, language, region] = /^([a-z]{2,3})(?:[-_]([a-z]{2}|\d{3}))?$/i.exec(text) ?? [];
  if (!language) throw new Error(`"${text}" is not a language. Write one like en-US or es-MX.`);
  const country = region ?? new Intl.Locale(language).maximize().region;
  return country ? `${language.toLowerCase()}-${country.toUpperCase()}` : language.toLowerCase();
}

export const isName = (text: string): boolean => /^[\p{L}_][\p{L}\p{N}_]*$/u.test(text);

/** The content of `[[@ name: value]]`. A name alone means true. */
export function readAttribute(text: string): { name: string; value: string } | undefined {
  const [, name, value = 'true'] = /^([\p{L}\p{N}_-]+)\s*(?::\s*(.*))?$/su.exec(text) ?? [];
  return name === undefined ? undefined : { name, value };
}
