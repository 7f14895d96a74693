import { doubleMetaphone } from 'double-metaphone';
import { isSlipOf } from '../slips.js';

const VOWELS: readonly (readonly [RegExp, string])[] = [
  [/^(?:ew|eu|ue|ua|oo|ou)/, 'u'],
  [/^(?:ey|ay|ai)/, 'a'],
  [/^y/, 'i'],
];

/** Metaphone drops vowels and takes T for D. This tells Tim from Tom, Mary from Maria and Tina from Dina. */
function colourOf(word: string): string {
  const vowels = /(?!^y)[aeiouy]+w?/.exec(word)?.[0] ?? '';
  const first = VOWELS.find(([pattern]) => pattern.test(vowels))?.[1] ?? vowels.charAt(0);
  const last = /(?:ah?|o|(?<=[^aeou])(?:y|ie?|ey|ee))$/.exec(word)?.[0].replace(/^[eiy].*/, 'i') ?? '';
  return `${/^[bdv]/.exec(word) ?? ''} ${first} ${last.charAt(0)}`;
}

const isName = (word: string): boolean => /^[a-z]{3,}$/.test(word);

/** Words, to be found by how they sound. */
export class Sounds {
  /** By the first two sounds, which even a badly heard name keeps. */
  private readonly known = new Map<string, { word: string; sound: string }[]>();

  add(word: string): void {
    if (!isName(word)) return;
    for (const sound of new Set(doubleMetaphone(word))) {
      const start = sound.slice(0, 2);
      if (!this.known.get(start)?.push({ word, sound })) this.known.set(start, [{ word, sound }]);
    }
  }

  /** `same` words are said just like this one, as Stephen is like Steven. `near` ones may have been meant. */
  like(heard: string): { same: string[]; near: string[] } {
    const [same, near]: [string[], string[]] = [[], []];
    if (!isName(heard)) return { same, near };
    const colour = colourOf(heard);
    for (const own of new Set(doubleMetaphone(heard))) {
      for (const { word, sound } of this.known.get(own.slice(0, 2)) ?? []) {
        const alike = sound === own && Math.abs(word.length - heard.length) <= 2;
        if (alike && colourOf(word) === colour) same.push(word);
        else if (alike || isSlipOf(heard, word) || (own.length >= 3 && sound.startsWith(own)))
          near.push(word);
      }
    }
    return { same, near };
  }
}
