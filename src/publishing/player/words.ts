import { type Words as ChatWords, wordsFor } from '../../channels/chat/widget/words.js';

const en = {
  again: 'Start again',
  ended: 'That is the end.',
  aloud: 'Read aloud',
  speak: 'Speak',
  listening: 'Listening…',
  unheard: 'Nothing was heard. Try again, or type.',
  deaf: 'The browser cannot listen here. Type instead.',
  voiceless: 'This device has no voice for this language.',
  clip: 'Audio',
};

export type Words = ChatWords & typeof en;

const WORDS: Readonly<Record<string, typeof en>> = {
  es: {
    again: 'Empezar de nuevo',
    ended: 'Esto es todo.',
    aloud: 'Leer en voz alta',
    speak: 'Hablar',
    listening: 'Escuchando…',
    unheard: 'No se oyó nada. Repita o escriba.',
    deaf: 'El navegador no puede escuchar aquí. Escriba su respuesta.',
    voiceless: 'Este dispositivo no tiene voz para este idioma.',
    clip: 'Audio',
  },
  fr: {
    again: 'Recommencer',
    ended: 'C’est terminé.',
    aloud: 'Lire à voix haute',
    speak: 'Parler',
    listening: 'À l’écoute…',
    unheard: 'Rien n’a été entendu. Réessayez ou écrivez.',
    deaf: 'Le navigateur ne peut pas écouter ici. Écrivez votre réponse.',
    voiceless: 'Cet appareil n’a pas de voix pour cette langue.',
    clip: 'Audio',
  },
  de: {
    again: 'Von vorn',
    ended: 'Das ist das Ende.',
    aloud: 'Vorlesen',
    speak: 'Sprechen',
    listening: 'Ich höre zu…',
    unheard: 'Es war nichts zu hören. Noch einmal sprechen oder tippen.',
    deaf: 'Der Browser kann hier nicht zuhören. Bitte tippen.',
    voiceless: 'Dieses Gerät hat keine Stimme für diese Sprache.',
    clip: 'Audio',
  },
};

/** The page's own labels: the chat box's, and those for sound. */
export function playerWords(tag: string): { language: string; words: Words } {
  const { language, words } = wordsFor(tag);
  return { language, words: { ...words, ...(WORDS[language] ?? en) } };
}
