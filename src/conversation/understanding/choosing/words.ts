import type { Code } from '../vocabulary.js';

/** What people say as they pick from a list. All of it is normalized, and numbers are already figures. */
export interface ChoosingWords {
  /** Words that carry a choice and are no part of it. */
  readonly carriers: ReadonlySet<string>;
  /** Sunday first. */
  readonly weekdays: readonly string[];
  readonly months: ReadonlySet<string>;
  /** Words that move a choice, as in "the one after Tuesday". We do not work out where to. */
  readonly shifts: ReadonlySet<string>;
  /** Comes before an hour. */
  readonly at: ReadonlySet<string>;
  /** Put times, parts of the day and positions into the English terms that the matcher knows. */
  readonly rewrites: readonly (readonly [RegExp, string])[];
  /** A whole answer that turns down all that was offered. */
  readonly none: RegExp;
}

const list = (words: string): string[] => words.trim().split(/\s+/);
const set = (words: string): Set<string> => new Set(list(words));

export const CHOOSING: Readonly<Record<Code, ChoosingWords>> = {
  en: {
    carriers: set(`a an the that this one i im id ill we me us you it its is be will would may can could do
      like want need take have get go book pick choose prefer lets let give put connect transfer through speak
      talk reach call looking trying to with for on at in of and mr mrs ms miss dr doctor extension slot
      appointment option number please thanks thank make change instead rather actually suits suit work best better then day`),
    weekdays: list('sunday monday tuesday wednesday thursday friday saturday'),
    months: set('january february march april june july august september october november december'),
    shifts: set(
      'after before next following previous earlier later past until other another week half quarter',
    ),
    at: set('at'),
    rewrites: [
      [/\bgood (?:morning|afternoon|evening)\b/g, ''],
      [/\b(?:how|what) about\b/g, ''],
      [/\b(?:noon|midday)\b/g, '12h00'],
      [/\bhalf (?:past )?(\d\d?)\b/g, '$1h30'],
      [/\bquarter (?:past|after) (\d\d?)\b/g, '$1h15'],
      [/\bquarter (?:to|of|till) (\d\d?)\b/g, '$1before15'],
      [/\b(\d\d?) (?:minutes )?past (\d\d?)\b/g, '$2h$1'],
      [/\b(\d\d?)(?:h00)? (?:oclock|o clock|sharp)\b/g, '$1h00'],
      [/\b(?:2th|next) (?:to |from )?last\b|\blast but 1\b/g, 'penultimate'],
      [/\b(?:final|latter)\b/g, 'last'],
      [/\bformer\b/g, '1th'],
    ],
    none: /^(?:no )?(?:neither|none|not those|not either|(?:someone|somebody|something) else)(?: (?:of|them|those|these|one|thanks))*$/,
  },
  es: {
    carriers:
      set(`el la los las lo un una uno de del a al con en por para y que me mi yo quiero quisiera prefiero
      gustaria hablar comunicarme pasar paseme pongame busco senor senora doctor doctora extension cita opcion
      numero favor gracias viene va bien dia`),
    weekdays: list('domingo lunes martes miercoles jueves viernes sabado'),
    months: set('enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre'),
    shifts: set(
      'despues antes proximo proxima siguiente anterior otro otra semana menos media cuarto pasado',
    ),
    at: set('las la'),
    rewrites: [
      [/\bbuenas (?:tardes|noches)\b/g, ''],
      [/\bla una\b/g, 'la 1'],
      [/\b(\d\d?) y media\b/g, '$1h30'],
      [/\b(\d\d?) y 4th\b/g, '$1h15'],
      [/\b(\d\d?) menos 4th\b/g, '$1before15'],
      [/\b(\d\d?) en punto\b/g, '$1h00'],
      [/\bla manana\b/g, 'morning'],
      [/\bla tarde\b/g, 'afternoon'],
      [/\bla noche\b/g, 'evening'],
      [/\bmediodia\b/g, '12h00'],
      [/\bmanana\b/g, 'tomorrow'],
      [/\bhoy\b/g, 'today'],
      [/\bpenultim[oa]\b/g, 'penultimate'],
      [/\bultim[oa]\b/g, 'last'],
    ],
    none: /^(?:no )?(?:ningun[oa]?|otr[oa])(?: (?:de|ell[oa]s|es[oa]s|l[oa]s|2|persona|gracias))*$/,
  },
  fr: {
    carriers:
      set(`le la les l un une de du d a au avec en pour et je j me m moi veux voudrais aimerais prefere
      prends parler joindre cherche monsieur madame docteur poste celui celle creneau rendez vous option numero
      merci s il plait convient va jour`),
    weekdays: list('dimanche lundi mardi mercredi jeudi vendredi samedi'),
    months: set('janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre'),
    shifts: set('apres avant prochain prochaine suivant precedent autre semaine moins demie quart tard tot'),
    at: set('a'),
    rewrites: [
      [/\bapres midi\b/g, 'afternoon'],
      [/\bmatin(?:ee)?\b/g, 'morning'],
      [/\bsoir\b/g, 'evening'],
      [/\bmidi\b/g, '12 heures'],
      [/\bune heure\b/g, '1 heure'],
      [/\b(\d\d?)(?: heures?| ?h) et demie?\b/g, '$1h30'],
      [/\b(\d\d?)(?: heures?| ?h) et quart\b/g, '$1h15'],
      [/\b(\d\d?)(?: heures?| ?h) moins le quart\b/g, '$1before15'],
      [/\b(\d\d?)(?: heures?| ?h) (\d\d?)\b/g, '$1h$2'],
      [/\b(\d\d?)(?: heures?| ?h)\b/g, '$1h00'],
      [/\bdemain\b/g, 'tomorrow'],
      [/\baujourdhui\b/g, 'today'],
      [/\bavant derniere?\b/g, 'penultimate'],
      [/\bderniere?\b/g, 'last'],
    ],
    none: /^(?:non )?(?:aucune?|ni l un ni l autre|quelquun d autre)(?: (?:des|2|merci))*$/,
  },
  de: {
    carriers:
      set(`der die das den dem ein eine einen am um mit zu zum fur in und ich mir mich mochte will nehme
      hatte wurde gern gerne sprechen verbinden sie suche herr herrn frau doktor dr durchwahl termin option
      nummer bitte danke passt uhr tag`),
    weekdays: list('sonntag montag dienstag mittwoch donnerstag freitag samstag'),
    months: set('januar februar marz april mai juni juli august september oktober november dezember'),
    shifts: set(
      'nach vor nachste nachsten nachster fruher spater andere anderen woche halb viertel ubermorgen',
    ),
    at: set('um'),
    rewrites: [
      [/\bguten (?:morgen|abend)\b/g, ''],
      [/\bein uhr\b/g, '1 uhr'],
      [/\bhalb (\d\d?)\b/g, '$1before30'],
      [/\bviertel nach (\d\d?)\b/g, '$1h15'],
      [/\bviertel vor (\d\d?)\b/g, '$1before15'],
      [/\b(\d\d?) uhr (\d\d?)\b/g, '$1h$2'],
      [/\b(\d\d?) uhr\b/g, '$1h00'],
      [/\b(?:morgens|vormittags?|fruh)\b/g, 'morning'],
      [/\bnachmittags?\b/g, 'afternoon'],
      [/\babends?\b/g, 'evening'],
      [/\bmorgen\b/g, 'tomorrow'],
      [/\bheute\b/g, 'today'],
      [/\bvorletzte[nrs]?\b/g, 'penultimate'],
      [/\bletzte[nrs]?\b/g, 'last'],
    ],
    none: /^(?:nein )?(?:keine[nrs]?|keins|weder noch|jemand anderes|jemand anderen)(?: (?:davon|von|beiden|danke))*$/,
  },
};
