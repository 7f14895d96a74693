import { de } from './languages/de.js';
import { en } from './languages/en.js';
import { es } from './languages/es.js';
import { fr } from './languages/fr.js';
import type { Language } from './languages/language.js';
import { expand, type PhraseTable, tableOf } from './phrase-table.js';

/** The languages whose everyday words are known. */
export type Code = 'en' | 'es' | 'fr' | 'de';

/** A language's lists, ready for look-up. */
export interface Vocabulary {
  code: Code;
  stance: PhraseTable<keyof Language['stance']>;
  scope: PhraseTable<keyof Language['scope'] | 'not' | 'doubt' | 'but' | 'or'>;
  correction: PhraseTable<keyof Language['correction']>;
  repeat: PhraseTable<keyof Language['repeat'] | 'filler' | 'not'>;
  key: PhraseTable<keyof Language['key'] | 'filler'>;
  /** The verdicts that are long enough to be known when misspelt. */
  longVerdicts: readonly string[];
  possessives: ReadonlySet<string>;
  plural: RegExp;
}

function compile(code: Code, language: Language): Vocabulary {
  const { stance, repeat, fillers } = language;
  const { not, doubt, but } = stance;
  return {
    code,
    stance: tableOf({ ...stance, glue: `${stance.glue}, ${fillers}` }),
    scope: tableOf({ ...language.scope, not, doubt, but, or: language.alternatives }),
    correction: tableOf(language.correction),
    repeat: tableOf({
      ask: repeat.ask,
      hint: repeat.hint,
      alone: repeat.alone,
      filler: fillers,
      not,
      glue: [repeat.glue, stance.glue, stance.subject, stance.telling].join(),
    }),
    key: tableOf({ ...language.key, filler: fillers }),
    longVerdicts: [stance.right, stance.wrong, stance.assent].join().match(/[a-z]{9,}/g) ?? [],
    possessives: new Set(expand(language.possessives).flat()),
    plural: language.plural,
  };
}

const VOCABULARIES = {
  en: compile('en', en),
  es: compile('es', es),
  fr: compile('fr', fr),
  de: compile('de', de),
};

/** The vocabulary for a tag such as `es-MX`. English stands in for the languages that have none. */
export function vocabularyOf(language: string): Vocabulary {
  const code = language.toLowerCase().split(/[-_]/)[0];
  return VOCABULARIES[code === 'es' || code === 'fr' || code === 'de' ? code : 'en'];
}
