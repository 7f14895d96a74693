import { expect, it } from 'vitest';
import { columnName } from '../../src/language/column-name.js';

it.each([
  [' First  Name ', 'first_name'],
  ['Amount ($)', 'amount'],
  ['Owner’s e-mail', 'owners_e_mail'],
  ['TELE\u0301FONO', 'teléfono'],
  ['__proto__', 'proto'],
  ['#', ''],
])('the header "%s" is named "%s"', (header, name) => expect(columnName(header)).toBe(name));
