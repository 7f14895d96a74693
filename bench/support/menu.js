import { readFileSync } from 'node:fs';

export const MENU = {
  'flows/menu.ws': readFileSync(new URL('../../flows/menu.ws', import.meta.url), 'utf8'),
};

/** A whole call through the menu flow, by speech and by keys. */
export const MENU_CALL = {
  path: '/voice/menu',
  steps: [
    [{}, 'Thanks for calling'],
    [{ SpeechResult: 'Your opening hours, please.', Confidence: '0.92' }, 'We are open'],
    [{ SpeechResult: 'Yes.', Confidence: '0.95' }, 'For opening hours'],
    [{ Digits: '2' }, 'Mill Lane'],
    [{ Digits: '2' }, '<Hangup/>'],
  ],
};

/** A script of this many prompts, each in a section of its own. */
export const longScript = (prompts) =>
  Array.from(
    { length: prompts },
    (_, index) => `[[section part${index}
  [[prompt This is question ${index}. Go on?
    [[response 1, onward [[ Good. ]] [[go part${(index + 1) % prompts}]] ]]
    [[response 2, stop [[ Goodbye. ]] [[exit]] ]]
  ]]
]]`,
  ).join('\n');
