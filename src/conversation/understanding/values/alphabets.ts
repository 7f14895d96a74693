import { normalize } from '../normalize.js';
import { expand, PhraseTable } from '../phrase-table.js';
import type { Code } from '../vocabulary.js';

/** How the speakers of a language spell aloud. */
export interface Alphabet {
  /** The words that stand for their first letters, as a recogniser should expect them. */
  readonly hints: readonly string[];
  readonly words: ReadonlySet<string>;
  /** The names of letters, and the words that sound the same. */
  readonly names: PhraseTable<string>;
  /** The names of the signs in an address or a name. */
  readonly signs: PhraseTable<string>;
  /** What joins a letter to a word that begins with it: "B for Bob". */
  readonly links: PhraseTable<true>;
  /** Says how the next letter is written, or only leads on to it. */
  readonly asides: PhraseTable<true>;
}

const NATO =
  `Alpha Bravo Charlie Delta Echo Foxtrot Golf Hotel India Juliet Kilo Lima Mike November Oscar Papa Quebec
  Romeo Sierra Tango Uniform Victor Whiskey X-ray Yankee Zulu`.split(/\s+/);
const NATO_SPELLINGS = ['alfa', 'charley', 'juliett', 'juliette', 'whisky', 'xray'];

/** Reads lists such as `b be|bee, w double u`: a character, then a phrase for it. */
const namesOf = (list: string) =>
  new PhraseTable(
    expand(list).map(([character = '', ...words]) => [words, character === '␣' ? ' ' : character] as const),
  );
const setOf = (list: string) => new PhraseTable(expand(list).map((words) => [words, true] as const));

function alphabet(lists: {
  words?: string;
  names: string;
  signs: string;
  links: string;
  asides: string;
}): Alphabet {
  const hints = [...(lists.words?.split(/\s+/) ?? []), ...NATO];
  return {
    hints,
    words: new Set([...hints.map(normalize), ...NATO_SPELLINGS]),
    names: namesOf(`${lists.names}, x x ray, f fox trot`),
    signs: namesOf(`${lists.signs}, @ at, _ underscore, + plus`),
    links: setOf(lists.links),
    asides: setOf(lists.asides),
  };
}

const MAKERS: Readonly<Record<Code, () => Alphabet>> = {
  en: () =>
    alphabet({
      names: `a ay|hay|hey, b be|bee, c see|sea|cee, d dee, e ee, f eff|ef, g gee, h aitch|haitch, i eye|aye, j jay,
        k kay, l el|ell|elle, m em, n en|and, o oh|owe, p pea|pee, q cue|queue, r are, s ess, t tea|tee, u you|ewe|yew,
        v vee, w double u|you, x ex, y why, z zed|zedd|zee`,
      signs: `. dot|period|point, . full stop, - dash|hyphen|minus, _ under score, @ at sign|symbol, / slash,
        ' apostrophe, ␣ space`,
      links: 'for|4|like|as, as in|for, like in',
      asides:
        'capital|uppercase|lowercase|letter|number|then, upper|lower case, the letter|number, and then, followed by',
    }),
  es: () =>
    alphabet({
      words: `Antonio Barcelona Carmen Dolores Enrique Francia González Historia Inés José Lorenzo Madrid Navarra
        Oviedo París Querido Ramón Sábado Tarragona Ulises Valencia Washington Xilófono Yegua Zaragoza`,
      names: `b be, b be larga|grande|alta, c ce|se, d de, f efe, g ge, h hache, i i latina, j jota, k ka, l ele, m eme,
        n ene, p pe, q cu, r erre|ere, s ese, t te, v uve|ve, v ve corta|chica|baja, w uve|ve doble, w doble u|ve|uve|v,
        x equis, y ye, y i|y griega, z zeta`,
      signs: `. punto, - guion, - guion medio, _ guion bajo, _ barra baja, @ arroba, + mas, / barra, ' apostrofo, ␣ espacio`,
      links: 'de|como, como en',
      asides: 'mayuscula|minuscula|letra|numero|luego|despues, la letra, el numero',
    }),
  fr: () =>
    alphabet({
      words: `Anatole Berthe Célestin Désiré Eugène François Gaston Henri Irma Joseph Kléber Louis Marcel Nicolas Pierre
        Quintal Raoul Suzanne Thérèse Ursule William Xavier Yvonne Zoé`,
      names: `b be, c ce, d de, f effe, g ge, h ache|hache, j ji, k ka|cas, l elle|aile, m emme|aime, n enne, o eau|oh,
        p pe, q ku, r erre|air, s esse, t te|the, v ve, w double v|ve, x ixe, y i|y grec, z zede`,
      signs: `. point, - tiret, - trait d union, _ tiret bas, @ arobase|arrobase, / barre|slash, ' apostrophe, ␣ espace`,
      links: 'comme, comme dans',
      asides:
        'majuscule|minuscule|lettre|chiffre|puis|ensuite, la lettre, le chiffre, accent aigu|grave|circonflexe',
    }),
  de: () =>
    alphabet({
      words: `Anton Berta Cäsar Dora Emil Friedrich Gustav Heinrich Ida Julius Kaufmann Konrad Ludwig Martha Nordpol Otto
        Paula Quelle Richard Samuel Siegfried Theodor Ulrich Viktor Wilhelm Xanthippe Zacharias Zeppelin`,
      names: `b be, c ce|zeh, d de, f ef, g ge|geh, h ha, j jot, k ka, l el, m em, n en, p pe, q ku|kuh, r er, s es,
        t te|tee, v vau, w we|weh, x ix, y ypsilon, z zett`,
      signs: `. punkt, - minus|bindestrich|strich, _ unterstrich, @ at|att|klammeraffe, / schragstrich, ' apostroph,
        ␣ leerzeichen`,
      links: 'wie|fur, wie in',
      asides: 'gross|grosses|klein|kleines|buchstabe|dann',
    }),
};

const made = new Map<Code, Alphabet>();

/** Most flows spell nothing, so an alphabet is made when it is first needed. */
export function alphabetOf(code: Code): Alphabet {
  const known = made.get(code) ?? MAKERS[code]();
  made.set(code, known);
  return known;
}
