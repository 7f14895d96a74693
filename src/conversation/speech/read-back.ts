import type { ReadBack, Template } from '../../contracts/definition.js';
import type { Variables } from '../../contracts/turn.js';
import { readList } from '../../language/attribute-values.js';
import { toText } from '../../language/value.js';
import type { Translator } from './translation.js';

const SINGULARS: Readonly<Record<string, string>> = {
  people: 'person',
  children: 'child',
  personen: 'Person',
  gäste: 'Gast',
  kinder: 'Kind',
  nächte: 'Nacht',
};

const singular = (unit: string): string =>
  SINGULARS[unit.toLowerCase()] ??
  unit.replace(/(?<=[^aeiou])ies$/, 'y').replace(/(?<=ss|x|sh)es$|(?<=..[^su])s$/, '');

/** The values of a form as one list, each number with its unit. Those that are empty are left out. */
export function readBackOf(
  items: readonly ReadBack[],
  variables: Variables,
  translator: Translator,
  language: string,
): Template {
  const said = items
    .filter(({ name }) => toText(variables[name]))
    .map(({ name, readBack, unit }): Template => {
      const [word] = unit ? translator.phrases(readList(unit), language) : [];
      return word ? [...readBack, ` ${variables[name] === 1 ? singular(word) : word}`] : readBack;
    });
  return said.flatMap((item, index) => (index ? [', ', ...item] : item));
}
