import type { Code } from '../vocabulary.js';

const GREETINGS = `yes|yeah|yep|sure|ok|okay|right|so|well|um+|uh+|erm?|hmm?|hi|hello|of course|good (?:morning|afternoon|evening)`;

/** What callers say before a value: a greeting, then a sentence that only announces it. */
const BEFORE: Readonly<Record<Code, string>> = {
  en: `(?:(?:${GREETINGS}|no|oh(?=[ ,]+(?:it|my|the|yes)))[,.!]* )*
    (?:(?:my|the|our|his|her) (?:[\\p{L}-]+ ){0,3}?(?:is|would be|will be)[:,]? |(?:my |the )?(?:\\p{L}+ )?(?:name|code|number|e-?mail|address)'s |
    (?:my |the )?(?:(?:post ?|postal |zip )?code|zip|reference|(?:full )?name|e-?mail(?: address)?)(?: is)?[:,]? |
    it'?s |it is |that'?s |that is |that(?: would|'d|'ll) be |this is |i'?m |i am |(?:you can |they )?call me |you're speaking (?:to|with) )?
    (?:(?:um+|uh+|erm?|spel(?:led|t)|under|called)[,.:]* )*`,
  es: `(?:(?:sí|claro|vale|bueno|pues|hola|eh|buenos días|buenas tardes)[,.!]* )*
    (?:(?:mi|el|la) (?:\\p{L}+ ){1,3}?es[:,]? |es |soy |yo soy |me llamo |habla |a nombre de |se escribe )?`,
  fr: `(?:(?:oui|alors|euh|bonjour|bien sûr|d'accord)[,.!]* )*
    (?:(?:mon|ma|le|la) (?:[\\p{L}-]+ ){1,3}?(?:c')?est[:,]? |(?:moi,? )?c'est |je suis |je m'appelle |ici |au nom de |ça s'écrit )?`,
  de: `(?:(?:ja|also|ähm?|hallo|guten (?:tag|morgen|abend)|klar|gerne?)[,.!]* )*
    (?:(?:meine?|die|der|das) (?:[\\p{L}-]+ ){1,3}?(?:ist|lautet)[:,]? |(?:das|es|hier) ist |hier spricht |ich bin |ich hei(?:ß|ss)e )?`,
};

const AFTER: Readonly<Record<Code, string>> = {
  en: 'please|thanks|thank you|speaking|here|calling',
  es: 'por favor|gracias',
  fr: "s'il vous pla[iî]t|merci|à l'appareil",
  de: 'bitte|danke|am apparat|hier',
};

const patterns = new Map<Code, RegExp[]>();

/** An answer without the words around its value: "yes, my name is", "thank you". */
export function withoutLeadIn(speech: string, code: Code): string {
  const around = patterns.get(code) ?? [
    new RegExp(`^${BEFORE[code].replace(/\n\s*/g, '')}`, 'iu'),
    new RegExp(`[,.]* (?:${AFTER[code]})[.!]*$`, 'iu'),
  ];
  patterns.set(code, around);
  const tidy = speech
    .normalize('NFC')
    .replace(/[’‘ʼ´]/g, "'")
    .replace(/\s+/g, ' ')
    .trim();
  return around.reduce((text, pattern) => text.replace(pattern, ''), tidy);
}
