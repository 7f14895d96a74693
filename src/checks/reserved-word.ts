import { answersOn } from '../conversation/channels.js';
import { reservedAs } from '../conversation/reserved-words.js';
import { Translator } from '../conversation/speech/translation.js';
import { placeKey, type Rule } from './rule.js';

const HARM = {
  stop: 'makes Twilio block all texts to that person, and puts them on the do-not-call list',
  help: "gets Twilio's own help message as well as yours",
};

/** A response or keyword that Twilio acts on when it is texted, in any of the flow's languages. */
export const reservedWord: Rule = ({ definition, warn }) => {
  if (!answersOn(definition, 'sms')) return;
  const { catalogues } = definition.meta;
  const translator = new Translator(catalogues);
  const options = Object.values(definition.states).flatMap(({ meta: { wait } }) =>
    wait?.kind === 'prompt' ? wait.options : [],
  );
  for (const { phrases, at } of new Map(options.map((option) => [placeKey(option.at), option])).values()) {
    const translated = Object.keys(catalogues).flatMap((language) => translator.phrases(phrases, language));
    for (const phrase of new Set([...phrases, ...translated])) {
      const kind = reservedAs(phrase);
      if (!kind) continue;
      const mend = `Use other words, like "${phrase} ${kind === 'stop' ? 'it' : 'please'}".`;
      warn('reserved-word', `A text that says only "${phrase}" ${HARM[kind]}. ${mend}`, at);
    }
  }
};
