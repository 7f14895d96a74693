const en = {
  noinput: "Sorry, I didn't hear anything.",
  nomatch: "Sorry, I didn't understand that.",
  giveup: "Sorry, we couldn't get your answer. Goodbye.",
  failure: 'Sorry, something went wrong on our side. Please try again later. Goodbye.',
  hold: 'One moment, please.',
  say: 'You can say {phrases}.',
  press: 'You can press {keys}.',
  sayOrPress: 'You can say {phrases}, or press {keys}.',
  confirm: 'I have {value}. Is that right?',
  confirmKeys: 'Say yes or press 1. Say no or press 2.',
  confirmKeysOnly: 'For yes, press 1. For no, press 2.',
  position: 'You are number {position} in line.',
  yes: 'yes',
  no: 'no',
  star: 'star',
  pound: 'pound',
};

type Messages = Readonly<Record<keyof typeof en, string>>;

const es: Messages = {
  noinput: 'Lo siento, no escuché nada.',
  nomatch: 'Lo siento, no le entendí.',
  giveup: 'Lo siento, no pudimos obtener su respuesta. Adiós.',
  failure: 'Lo siento, tuvimos un problema. Por favor, inténtelo más tarde. Adiós.',
  hold: 'Un momento, por favor.',
  say: 'Puede decir {phrases}.',
  press: 'Puede marcar {keys}.',
  sayOrPress: 'Puede decir {phrases}, o marcar {keys}.',
  confirm: 'Tengo {value}. ¿Es correcto?',
  confirmKeys: 'Diga sí o marque 1. Diga no o marque 2.',
  confirmKeysOnly: 'Para sí, marque 1. Para no, marque 2.',
  position: 'Usted es el número {position} en la fila.',
  yes: 'sí',
  no: 'no',
  star: 'asterisco',
  pound: 'numeral',
};

const fr: Messages = {
  noinput: "Désolé, je n'ai rien entendu.",
  nomatch: "Désolé, je n'ai pas compris.",
  giveup: "Désolé, nous n'avons pas pu obtenir votre réponse. Au revoir.",
  failure: 'Désolé, un problème est survenu. Veuillez réessayer plus tard. Au revoir.',
  hold: "Un instant, s'il vous plaît.",
  say: 'Vous pouvez dire {phrases}.',
  press: 'Vous pouvez taper {keys}.',
  sayOrPress: 'Vous pouvez dire {phrases}, ou taper {keys}.',
  confirm: "J'ai noté {value}. Est-ce exact ?",
  confirmKeys: 'Dites oui ou tapez 1. Dites non ou tapez 2.',
  confirmKeysOnly: 'Pour oui, tapez 1. Pour non, tapez 2.',
  position: "Vous êtes en position {position} dans la file d'attente.",
  yes: 'oui',
  no: 'non',
  star: 'étoile',
  pound: 'dièse',
};

const de: Messages = {
  noinput: 'Entschuldigung, ich habe nichts gehört.',
  nomatch: 'Entschuldigung, das habe ich nicht verstanden.',
  giveup: 'Leider konnten wir Ihre Antwort nicht aufnehmen. Auf Wiederhören.',
  failure: 'Leider ist ein Fehler aufgetreten. Bitte versuchen Sie es später erneut. Auf Wiederhören.',
  hold: 'Einen Moment, bitte.',
  say: 'Sie können {phrases} sagen.',
  press: 'Sie können {keys} drücken.',
  sayOrPress: 'Sie können {phrases} sagen oder {keys} drücken.',
  confirm: 'Ich habe {value} notiert. Ist das richtig?',
  confirmKeys: 'Sagen Sie ja oder drücken Sie die 1. Sagen Sie nein oder drücken Sie die 2.',
  confirmKeysOnly: 'Drücken Sie die 1 für ja oder die 2 für nein.',
  position: 'Sie sind auf Platz {position} der Warteschlange.',
  yes: 'ja',
  no: 'nein',
  star: 'Stern',
  pound: 'Raute',
};

/** What Wordscript itself says, by language and then by name. A catalogue may translate the English ones. */
export const MESSAGES: Readonly<Record<string, Readonly<Record<string, string>>>> = { en, es, fr, de };
