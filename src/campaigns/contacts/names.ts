const WHO = '(?:(?:patient|customer|client|contact|member|student|resident|pt)s?_?)?';
const FIRST = new RegExp(`^${WHO}(?:(?:first|given|fore|f)_?name|first|vorname|prénom|prenom|nombre|nome)$`);
const LAST = new RegExp(`^${WHO}(?:(?:last|family|sur|l)_?name|last|nachname|nom|apellidos?|cognome)$`);
const WHOLE = new RegExp(
  `^(?:${WHO}(?:full_?)?name|patient|customer|client|member|student|naam|имя|氏名|姓名)$`,
);

/** Makes a function that gives a contact's name from these columns, so that staff can tell who a row is. */
export function nameReader(
  columns: readonly string[],
): (fields: Readonly<Record<string, unknown>>) => string {
  const [first, last, whole] = [FIRST, LAST, WHOLE].map((kind) => columns.find((name) => kind.test(name)));
  // Beside a first name, a column called Name holds the last name.
  const parts = (first && last ? [first, last] : [first, whole ?? last]).filter((name) => name !== undefined);
  return (fields) => {
    const [one = '', other = ''] = parts.map((name) => String(fields[name] ?? ''));
    return other.includes(one) ? other : `${one} ${other}`.trim();
  };
}
