const en = {
  chat: 'Chat',
  close: 'Hide the chat',
  end: 'End chat',
  again: 'New chat',
  log: 'Conversation',
  choices: 'Choices',
  message: 'Your message',
  secret: 'Your answer, hidden',
  send: 'Send',
  you: 'You:',
  working: 'One moment…',
  offline: 'The chat cannot be reached. Trying again…',
  unavailable: 'Sorry, the chat is not available.',
  retry: 'Try again',
  slow: 'Too many messages. One moment…',
  ended: 'The chat has ended.',
};

export type Words = typeof en;

const WORDS: Readonly<Record<string, Words>> = {
  en,
  es: {
    chat: 'Chat',
    close: 'Ocultar el chat',
    end: 'Terminar',
    again: 'Nuevo chat',
    log: 'Conversación',
    choices: 'Opciones',
    message: 'Su mensaje',
    secret: 'Su respuesta, oculta',
    send: 'Enviar',
    you: 'Usted:',
    working: 'Un momento…',
    offline: 'No hay conexión con el chat. Reintentando…',
    unavailable: 'Lo sentimos, el chat no está disponible.',
    retry: 'Reintentar',
    slow: 'Demasiados mensajes. Un momento…',
    ended: 'El chat ha terminado.',
  },
  fr: {
    chat: 'Discussion',
    close: 'Masquer la discussion',
    end: 'Terminer',
    again: 'Nouvelle discussion',
    log: 'Conversation',
    choices: 'Choix',
    message: 'Votre message',
    secret: 'Votre réponse, masquée',
    send: 'Envoyer',
    you: 'Vous :',
    working: 'Un instant…',
    offline: 'La discussion est injoignable. Nouvel essai…',
    unavailable: 'Désolé, la discussion n’est pas disponible.',
    retry: 'Réessayer',
    slow: 'Trop de messages. Un instant…',
    ended: 'La discussion est terminée.',
  },
  de: {
    chat: 'Chat',
    close: 'Chat ausblenden',
    end: 'Beenden',
    again: 'Neuer Chat',
    log: 'Verlauf',
    choices: 'Auswahl',
    message: 'Ihre Nachricht',
    secret: 'Ihre Antwort, verdeckt',
    send: 'Senden',
    you: 'Sie:',
    working: 'Einen Moment…',
    offline: 'Der Chat ist nicht erreichbar. Neuer Versuch…',
    unavailable: 'Der Chat ist leider nicht verfügbar.',
    retry: 'Erneut versuchen',
    slow: 'Zu viele Nachrichten. Einen Moment…',
    ended: 'Der Chat ist beendet.',
  },
};

/** The box's own labels in the page's language, or else in English. */
export function wordsFor(tag: string): { language: string; words: Words } {
  const language = tag.slice(0, 2).toLowerCase();
  const words = WORDS[language];
  return words ? { language, words } : { language: 'en', words: en };
}
