import { hear, LONGEST_ANSWER } from './normalize.js';
import { asksIn } from './opt-out.js';
import type { Code } from './vocabulary.js';

interface Wordings {
  /** A word that asks us to stop when it stands alone, though not in a sentence such as "stop by at 3". */
  readonly alone: string;
  /** What may stand around such a word. */
  readonly manners: string;
  /** Requests that only a text would make. Those of a call count too. */
  readonly asks: RegExp;
}

const WORDINGS: Readonly<Record<Code, Wordings>> = {
  en: {
    alone:
      'sto+p(?: (?:all|it|this|these|that|sms|texts?|messages?|txt))?|stopall|unsub|optout|stpo|sotp|^remove$',
    manners: 'please|pls|plz|just|now|ok|okay|no|thanks|thank you|thx|i said|already|wrong (?:number|person)',
    asks: /\b(?:(?:stop|quit|cease) (?:(?:all|the|these|those|your|with|sending|me|us) )*(?:texts?|txts?|txting|messages|messaging|msgs?|sms|spam\w*|reminders|notifications|writing)|(?:stop|quit) sending(?: (?:me|us|these|this|them))*$|(?:dont|do not|never) (?:ever )?(?:text|txt|message|msg|write to|send) (?:me|us|this number)(?: (?:any|more|these|anything|texts|messages|again|anymore|ever|please|thanks))*$|(?:no more|(?:dont|do not) want (?:to (?:get|receive) )?(?:(?:any|more|these|your) )*) ?(?:texts?|messages|msgs|sms|reminders)(?: (?:please|anymore|from you))*$|opting out)\b/,
  },
  es: {
    alone: 'alto|basta|baja|parar|paren|pare|detener|detente',
    manners: 'por favor|porfa|ya|gracias|no',
    asks: /\b(?:(?:dej|par)\w+ de (?:envia|manda|escribi|textea|mensajea)\w*|no (?:me |nos )?(?:vuelva[ns]? a (?:escribi|envia|manda)\w*|(?:escriba|envie|mande)[ns]?(?: (?:nunca|mas|nada|estos|mensajes|sms|textos|por favor))*$)|no (?:quiero |deseo )?(?:recibir )?(?:mas|sus|estos) (?:mensajes|sms|textos)|no (?:quiero|deseo) (?:recibir )?mensajes|(?:darme|denme|deme|dame|me den|me de) de baja(?: por favor)?$|cancelar (?:la |mi )?suscripcion a (?:los |estos )?mensajes)\b/,
  },
  fr: {
    alone: 'arret|arrete|arretez|arreter|desabonner|desabonnement',
    manners: 'svp|stp|s il vous plait|merci|non merci',
    asks: /\b(?:(?:arret|cess)\w+ (?:(?:de|d) (?:m |me |nous )?(?:envoyer|ecrire|texter)|(?:les|ces|vos) (?:sms|messages|textos))|ne (?:m|nous) (?:envoyez|envoie|ecrivez|ecris) plus(?! tard| tot)|(?:ne )?(?:veux|souhaite) plus (?:recevoir )?(?:de |vos |de vos |ces )(?:sms|messages|textos)|^plus de (?:sms|messages|textos)|desabonnez moi|me desabonner$)\b/,
  },
  de: {
    alone: 'stopp|stoppen|aufhoren|abmelden|abbestellen',
    manners: 'bitte|danke|nein|sofort|jetzt',
    asks: /\b(?:keine (?:weiteren (?:sms|nachrichten)|(?:sms|nachrichten) mehr)|schreib\w* (?:sie )?(?:mir|uns) (?:bitte )?(?:nicht mehr|nie wieder)|nicht mehr (?:schreiben|anschreiben)|hor\w* (?:sie )?(?:\w+ )?auf (?:\w+ ){0,3}zu (?:schreiben|schicken|senden)|(?:sms|nachrichten) (?:stoppen|abbestellen))\b/,
  },
};

const READERS = Object.entries(WORDINGS).map(([code, { alone, manners, asks }]) => ({
  code: code as Code,
  // "Stop" is used in every language, with that language's manners.
  alone: new RegExp(`^(?:(?:${manners}) ){0,4}(?:(?:${alone}|stop) ?){1,8}(?:(?:${manners}) ?){0,4}$`),
  asks,
}));

/** The language in which a text asks for no more texts or calls, if it does. */
export function stopRequestIn(text: string): Code | undefined {
  const { words, clauses } = hear(text.slice(0, LONGEST_ANSWER).replace(/ [-–] /g, ', '));
  const clause = (number?: number): string => words.filter((_, index) => clauses[index] === number).join(' ');
  const ends = [clause(clauses[0]), clause(clauses.at(-1))].filter((end) => end.length < 100);
  return READERS.find(
    ({ code, alone, asks }) =>
      asksIn(text, code, asks) || asksIn(text, code) || ends.some((end) => alone.test(end)),
  )?.code;
}
