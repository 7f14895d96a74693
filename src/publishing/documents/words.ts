import { baseOf } from '../../conversation/speech/translation.js';

const en = {
  contents: 'Contents',
  call: 'Call',
  onCall: 'On a call',
  see: 'See',
  answer: 'Your answer',
  sound: 'Sound',
  listen: 'Listen to this page',
};

const WORDS: Readonly<Record<string, typeof en>> = {
  es: {
    contents: 'Contenido',
    call: 'Llame al',
    onCall: 'En una llamada',
    see: 'Vea',
    answer: 'Su respuesta',
    sound: 'Sonido',
    listen: 'Escuchar esta página',
  },
  fr: {
    contents: 'Sommaire',
    call: 'Appelez le',
    onCall: 'Par téléphone',
    see: 'Voir',
    answer: 'Votre réponse',
    sound: 'Son',
    listen: 'Écouter cette page',
  },
  de: {
    contents: 'Inhalt',
    call: 'Rufnummer',
    onCall: 'Am Telefon',
    see: 'Siehe',
    answer: 'Ihre Antwort',
    sound: 'Ton',
    listen: 'Diese Seite anhören',
  },
};

/** The few words that a medium adds to the author's. */
export const wordsIn = (language: string): typeof en => WORDS[baseOf(language)] ?? en;
