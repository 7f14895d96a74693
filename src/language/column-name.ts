/** The name by which a script reaches a column: `First Name` is `first_name`. Empty if it has no letter or digit. */
export function columnName(header: string): string {
  const words = header
    .normalize('NFC')
    .toLowerCase()
    .replace(/['’]/g, '')
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  return words?.join('_') ?? '';
}
