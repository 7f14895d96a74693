import type { Heard } from './normalize.js';
import { type Found, tableOf } from './phrase-table.js';
import type { Code, Vocabulary } from './vocabulary.js';

/** The phrases that stand for every way of asking for a person, and the language that each is written in. */
export const A_PERSON: ReadonlyMap<string, Code> = new Map([
  ['a person', 'en'],
  ['una persona', 'es'],
  ['une personne', 'fr'],
  ['eine person', 'de'],
  ['ein mensch', 'de'],
]);

/**
 * `request` asks for a person wherever it stands. A `person` does so with a verb of `contact`, or with nothing but
 * `asking` around it: "someone stole my card" and "my travel agent" ask for nobody.
 */
const WORDS = {
  en: tableOf({
    request: `real|live|actual|living person|people|human|agent|operator|representative|voice, human being,
      put me through, transfer me, member of staff, customer service|services|care|support agent|rep|representative,
      dont want a|this|the machine|robot|computer|recording|bot, not a machine|robot|computer|recording|bot,
      dont want to talk|speak to|with a|this|the machine|robot|computer|recording|bot,
      do not want to talk|speak to|with a|this|the machine|robot|computer|recording|bot`,
    person: `person|people|human|humans|agent|agents|operator|representative|representatives|rep|advisor|adviser,
      assistant|associate|attendant|receptionist|reception|employee|staff|manager|supervisor|specialist,
      someone|somebody|anyone|anybody, some one|body, customer service|services|care|support, front desk`,
    contact: `speak|talk|chat|speaking|talking to|with, connect|get|give|find me, hold of, through to, reach,
      put|transfer|connect|connected|transferred to, transfer this|my|the call, help me`,
    asking: `can|could|may|get|give|help|available|there|any|some|just|now|ok|okay|no|yes|real|damn|already|put|on,
      the phone|line`,
  }),
  es: tableOf({
    request: `persona real|fisica, persona|alguien de verdad, ser humano, agente en vivo, de carne y hueso,
      no quiero hablar con una|un maquina|robot|grabacion|contestador`,
    person: `persona|humano|agente|operador|operadora|representante|asesor|asesora|alguien|empleado|recepcionista,
      recepcion|supervisor|gerente|encargado|ejecutivo, atencion|servicio al cliente`,
    contact: `hablar|comunicarme|comuniqueme|comunicame|paseme|pasame|pasarme|pongame|ponme|conecteme con|a|al,
      me pasa|comunica|pone con, transfierame|transferirme|atienda|atenderme`,
    asking: 'hay|con|algun|alguna|ahi|disponible|no|si|quisiera',
  }),
  fr: tableOf({
    request: `vraie personne, personne reelle|physique, etre humain, vrai humain|conseiller,
      veux pas parler a un|une robot|machine|repondeur`,
    person: `une personne, humain|agent|conseiller|conseillere|operateur|operatrice|representant|responsable,
      standardiste|standard|accueil|quelquun, quelqu un, service client|clients|clientele`,
    contact: 'parler a|au|avec, passez|mettez moi, me passer, joindre, en relation',
    asking: 'y|a|t|voudrais|aimerais|souhaite|besoin|d|non|oui',
  }),
  de: tableOf({
    request: `echten|echter|echte|richtigen|richtiger mensch|menschen|person|mitarbeiter, verbinden sie mich,
      stellen sie mich durch, nicht mit einem|einer computer|roboter|maschine|automaten`,
    person: `person|mensch|menschen|mitarbeiter|mitarbeiterin|berater|beraterin|kundenberater|agent|agenten,
      jemand|jemanden|jemandem|kundendienst|kundenservice|zentrale|empfang|vermittlung|sachbearbeiter`,
    contact: 'sprechen|reden|verbinden|verbunden|durchstellen, geben sie mir',
    asking: 'einen|einem|einer|mit|zum|zur|da|brauche|nein|ja',
  }),
};

/** Where an answer asks for a person, if it does. */
export function personIn(
  { words }: Heard,
  { code, stance }: Vocabulary,
): Pick<Found<unknown>, 'start' | 'end'>[] {
  const found = WORDS[code].scan(words);
  const requests = found.filter(({ value }) => value === 'request');
  const people = found.filter(({ value }) => value === 'person');
  if (requests.length || !people.length) return requests;
  if (found.some(({ value }) => value === 'contact')) return people;
  const rest = [...words];
  for (const { start, end } of found) rest.fill('', start, end);
  for (const { start, end, value } of stance.scan(words)) {
    if (value === 'glue' || value === 'echo' || value === 'subject') rest.fill('', start, end);
  }
  // "My manager" and "it was someone" tell of a person.
  const tells = words.some((word) => /^(?:my|your|was|im|am|are|mi|mon|ma|mein)$/.test(word));
  return tells || rest.some(Boolean) ? [] : people;
}
