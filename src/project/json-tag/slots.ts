// In a template that has been read, each `$name` is a slot: its name between two private-use characters.
// So markup can be parsed, or stripped, without a name running into the letters beside it.

import { didYouMean } from '../../language/suggest.js';

const SLOT = /\uE000([^\uE001]*)\uE001/g;

const slotFor = (name: string): string => `\uE000${name}\uE001`;

export const VALUE = slotFor('value');

export const hasSlot = (text: string): boolean => text.includes('\uE000');

export const fill = (text: string, textFor: (name: string) => string): string =>
  text.replace(SLOT, (_slot, name) => textFor(name));

/** Marks the slots of a template. `$$` is a dollar sign, and so is a `$` before anything but a name. */
export function withSlots(template: string, attributes: readonly string[]): string {
  const names = ['value', ...attributes];
  return template.replace(/\$(\$|[\p{L}_][\p{L}\p{N}_-]*)/gu, (_found, word: string) => {
    if (word === '$') return word;
    // A name may hold a hyphen, or be followed by one: `$kind-box`.
    const [name] = names
      .filter((known) => `${word.toLowerCase()}-`.startsWith(`${known}-`))
      .sort((a, b) => b.length - a.length);
    if (name) return slotFor(name) + word.slice(name.length);
    const mend = didYouMean(word, names, 'Add it to "attr" or "optattr", or write $$ for a dollar sign.');
    throw new Error(`A template has $${word}, which is not an attribute. ${mend}`);
  });
}
