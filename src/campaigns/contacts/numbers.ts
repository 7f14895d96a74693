import { isBlank } from './fields.js';
import { openLists } from './list.js';
import { type PhoneReader, phoneReader, splitNumbers } from './phones.js';

interface Options {
  readonly country?: string;
  readonly phoneColumn?: string;
  readonly name?: string;
}

export interface Unread {
  readonly row: number;
  readonly reason: string;
}

/** Do-not-call registries give the area code in a cell of its own, as in `202,5550101`. */
function joinAreaCodes(
  cells: readonly string[],
  readPhone: PhoneReader,
  country?: string,
): readonly string[] {
  const joined = [...cells];
  cells.forEach((cell, at) => {
    if (!/^\d{3,4}[- ]?\d{3,4}$/.test(cell) || !/^\(?\d{2,5}\)?$/.test(cells[at - 1] ?? '')) return;
    const whole = `${cells[at - 1]} ${cell}`;
    // With no country it cannot be read, but is joined so that the error asks for one.
    if ('reason' in readPhone(cell) && (!country || 'phone' in readPhone(whole)))
      joined.splice(at - 1, 2, '', whole);
  });
  return joined;
}

/** Every number in a file: in each sheet and each phone column. The file needs no header. */
export async function* readNumbers(
  file: string,
  { country, phoneColumn, name = file }: Options,
): AsyncGenerator<{ phones: string[]; refused: Unread[] }> {
  const readPhone = phoneReader(country);
  const mend = (cells: readonly string[]) => joinAreaCodes(cells, readPhone, country);
  for await (const list of openLists(file, name, { phoneColumn, everyNumber: true, mend })) {
    const columns = [list.phone, ...(phoneColumn ? [] : list.otherPhones.map(({ index }) => index))];
    for await (const rows of list.rows()) {
      const phones: string[] = [];
      const refused: Unread[] = [];
      for (const { row, cells } of rows) {
        const filled = columns.map((index) => cells[index] ?? '').filter((cell) => !isBlank(cell));
        for (const cell of filled.length ? filled : ['']) {
          const number = readPhone(cell);
          const found = 'phone' in number ? [number.phone] : splitNumbers(cell, readPhone);
          phones.push(...found);
          if ('reason' in number && !found.length) refused.push({ row, reason: number.reason });
        }
      }
      if (rows.length) yield { phones, refused };
    }
  }
}
