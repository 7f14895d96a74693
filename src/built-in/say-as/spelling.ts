import type { Locale, Reading } from '../../language/written/locale.js';

const SIGNS = '+-./_@#*&';
/** The names of SIGNS, in order: a voice skips most signs, or pauses at them. */
const SIGN_NAMES: Readonly<Record<string, readonly string[]>> = {
  en: ['plus', 'dash', 'dot', 'slash', 'underscore', 'at', 'hash', 'star', 'and'],
  es: ['más', 'guion', 'punto', 'barra', 'guion bajo', 'arroba', 'numeral', 'asterisco', 'ampersand'],
  fr: ['plus', 'tiret', 'point', 'barre oblique', 'tiret bas', 'arobase', 'dièse', 'étoile', 'esperluette'],
  de: ['plus', 'Bindestrich', 'Punkt', 'Schrägstrich', 'Unterstrich', 'at', 'Raute', 'Stern', 'und'],
};

/** Characters one by one, with a comma between groups. Never a full stop: German reads `4.` as "fourth". */
export function spell(groups: readonly string[], locale: Locale): string {
  const name = (character: string): string =>
    SIGN_NAMES[locale.base]?.[SIGNS.indexOf(character)] ??
    (character === 'ß' ? character : character.toUpperCase());
  return groups.map((group) => (group.match(/\P{M}\p{M}*/gu) ?? []).map(name).join(' ')).join(', ');
}

/** `0472` as 0 4 7 2. */
export function readDigits(value: string, locale: Locale): Reading | undefined {
  if (!/^\d+(?:(?:,? | ?[-–] ?)\d+)*$/.test(value)) return undefined;
  const groups = value.split(/\D+/);
  return {
    written: value,
    spoken: spell(groups, locale),
    ...(groups.length === 1 && { interpretAs: 'digits' }),
  };
}

/** `ab-12` as A B dash 1 2. */
export function readCharacters(value: string, locale: Locale): Reading {
  return { written: value, spoken: spell(value.split(' '), locale) };
}
