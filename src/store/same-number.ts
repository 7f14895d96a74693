/**
 * Where one line has two spellings in E.164. Each entry takes the national digits that both share, and gives
 * the starts that may stand before them, the usual one first.
 */
const TWO_SPELLINGS: readonly (readonly [RegExp, readonly [string, string]])[] = [
  // An Argentine mobile has a 9 when it is dialed from abroad.
  [/^\+549?([1-3]\d{9})$/, ['+549', '+54']],
  // A Mexican mobile had a 1 until 2019, and carriers still send it.
  [/^\+521?([2-9]\d{9})$/, ['+52', '+521']],
  // Benin put 01 before every number in 2024.
  [/^\+229(?:01)?([2-9]\d{7})$/, ['+22901', '+229']],
  // Gabon's mobiles are written with and without their 0.
  [/^\+2410?([2-7]\d{6})$/, ['+2410', '+241']],
  // San Marino's landlines are also in Italy's plan, and Northern Ireland's in Ireland's.
  [/^\+(?:378|39)0549(\d{6})$/, ['+3780549', '+390549']],
  [/^\+(?:4428|35348)(\d{8})$/, ['+4428', '+35348']],
];
/** Brazil put a 9 after the area code of every mobile, and old lists lack it. Landlines start with 2 to 5. */
const BRAZILIAN_MOBILE = /^(\+55[1-9]{2})9?([6-9]\d{7})$/;

/** Every spelling in E.164 that rings the same phone as this one. The usual one is first. */
export function sameNumbers(phone: string): readonly [string, ...string[]] {
  if (phone.startsWith('+1')) return [phone];
  const [, area, line] = BRAZILIAN_MOBILE.exec(phone) ?? [];
  if (area) return [`${area}9${line}`, `${area}${line}`];
  for (const [pattern, [usual, other]] of TWO_SPELLINGS) {
    const digits = pattern.exec(phone)?.[1];
    if (digits) return [usual + digits, other + digits];
  }
  return [phone];
}

/** A text that is equal for two numbers exactly when they ring the same phone. */
export const numberKey = (phone: string): string => sameNumbers(phone)[0];
