import { attribute, block, clause, comment, element } from './markup.js';
import { isKeys, type Menu, menuOf, readersOf, soundOf } from './menu.js';
import { languageIn, messageOf } from './say.js';
import type { Section } from './section.js';
import { itemsOf, markStrayConditions } from './split.js';

type Choices = Menu['choices'];

const KEYPAD = [...'1234567890*#'];

/** One response for each destination; or for each key, where the key must be kept in a variable. */
function responsesOf(choices: Choices, section: Section, variable?: string): string[] {
  const groups = new Map<string, { answers: string[]; body: string[] }>();
  const sounds = new Set<string>();
  for (const [answer, target] of choices) {
    const sound = isKeys(answer) ? `key ${answer}` : soundOf(answer);
    if (sounds.has(sound)) continue;
    sounds.add(sound);
    const body = [...(variable && isKeys(answer) ? [section.set(variable, answer)] : []), section.go(target)];
    const group = groups.get(body.join()) ?? { answers: [], body };
    groups.set(body.join(), group);
    const phrase = answer.replace(/[.!? ]+$/, '');
    group.answers.push(phrase !== answer && isKeys(phrase) ? `"${phrase}"` : phrase);
  }
  return [...groups.values()].flatMap(({ answers, body }) => clause(`response ${answers.join(', ')}`, body));
}

/** Responses that name no key would be given 1, 2, 3, which Studio's are not. */
const UNNUMBERED = attribute('numbered', 'false');

function fold(menus: readonly Menu[], section: Section): string[] {
  const { folded } = section;
  for (const { splits } of menus) for (const split of splits) folded.add(split);
  for (const split of folded) markStrayConditions(split, section);
  return folded.size ? comment(`With the choices of ${[...folded].map(({ name }) => name).join(', ')}.`) : [];
}

function recognising(section: Section): string[] {
  const hints = section.survey.withConstants(section.setting('hints'));
  const varies = /\{[{%]/.test(hints);
  if (varies)
    section.mark(`The hints "${hints}" vary, so they are left out. Write them in a hints attribute.`);
  const automatic = /^(auto|)$/i.test(section.setting('speech_timeout'));
  return [
    ...(automatic ? [] : [attribute('speechtimeout', `${section.seconds('speech_timeout', 5, 1, 60)}s`)]),
    ...(hints && !varies ? [attribute('hints', itemsOf(hints).join(', '))] : []),
  ];
}

function listening(section: Section, keyed: boolean, spoken: boolean): string[] {
  const seconds = section.seconds('timeout', 5, 1, 600);
  const finish = section.setting('finish_on_key');
  if (section.setting('stop_gather') !== 'false' && keyed && finish && finish !== '#')
    section.mark(`Keys are finished with # here, not with ${finish}. Tell callers so.`);
  const language = languageIn(section, 'gather_language');
  if (spoken && language && !section.attributes.has('language')) section.attributes.set('language', language);
  const listens = spoken && language && language !== section.attributes.get('language');
  if (!spoken)
    for (const unused of ['hints', 'speech_timeout', 'speech_model', 'profanity_filter'])
      section.setting(unused);
  return [
    ...(keyed && spoken ? [] : [attribute('input', spoken ? 'speech' : 'keys')]),
    ...(seconds === 5 ? [] : [attribute('timeout', `${seconds}s`)]),
    ...(listens ? [attribute('listen', language)] : []),
    ...(spoken ? recognising(section) : []),
  ];
}

/** A Gather and the splits on its answer, as one prompt. Every miss follows its wire at once, as in Studio. */
export function gather(section: Section): string[] {
  const { widget, survey } = section;
  const [onKeys, onSpeech, onSilence] = ['keypress', 'speech', 'timeout'].map((event) => section.next(event));
  const keys = menuOf(widget, onKeys, survey, 'Digits');
  const speech = menuOf(widget, onSpeech, survey, 'SpeechResult');
  const silence = menuOf(widget, onSilence, survey);
  const keepsSpeech = Boolean(
    onSpeech && readersOf(widget, 'SpeechResult', [keys, speech, silence], survey).length,
  );
  const menus = keepsSpeech ? [keys, silence] : [keys, speech, silence];
  const keyReaders = onKeys ? readersOf(widget, 'Digits', menus, survey) : [];
  const digits = keyReaders.length ? section.result('digits') : undefined;
  const said = keepsSpeech ? section.result('speech') : undefined;
  const count = section.setting('number_of_digits');
  const most = /^[1-9]\d{0,3}$/.test(count) ? Number(count) : undefined;
  if (count && count !== '0' && !most)
    section.mark(`The number of digits was "${count}". Give the prompt a length.`);

  const choices: Choices = new Map(keys.choices);
  const offer = (answer: string, target: string | undefined): unknown =>
    choices.has(answer) || choices.set(answer, target);
  const otherwise = onSpeech && !said ? speech.otherwise : keys.otherwise;
  if (!said) for (const [answer, target] of speech.choices) offer(answer, target);
  const rest: string[] = [];
  if (said) {
    const moved = digits ? [section.set(digits, `= ${said}`), section.set(said)] : [];
    const keyed = onKeys
      ? clause(`if ${said} matches "^[0-9*#]+$"`, [...moved, section.go(keys.otherwise)])
      : [];
    rest.push(...clause(`collect ${said} text`, [...keyed, section.go(onSpeech)]));
  } else if (digits) {
    // These two are not digits, so they need responses of their own.
    const tested = keyReaders.flatMap(({ wires }) => wires.flatMap(({ conditions }) => conditions));
    for (const key of '*#') if (tested.some(({ value }) => value.includes(key))) offer(key, keys.otherwise);
    if (otherwise !== keys.otherwise) offer('*', keys.otherwise);
    const length = most ? [attribute('length', most > 1 ? `1-${most}` : '1')] : [];
    rest.push(...clause(`collect ${digits} digits`, [...length, section.go(keys.otherwise)]));
  } else if (onKeys && !choices.size && most !== 1) {
    const length = most ? [attribute('length', `1-${most}`)] : [];
    if (otherwise !== keys.otherwise) offer('*', keys.otherwise);
    rest.push(
      ...clause(`collect ${section.result('digits')} digits`, [...length, section.go(keys.otherwise)]),
    );
  } else {
    // There is one nomatch for keys and speech, so keys that lead elsewhere are listed.
    if (onKeys && (otherwise !== keys.otherwise || !choices.size))
      for (const key of KEYPAD) offer(key, keys.otherwise);
    // A prompt needs something to listen for, even where every answer leads the same way.
    if (!choices.size && onSpeech)
      rest.push(element('collect', section.result('speech'), 'text', section.go(otherwise)));
    else if (!choices.size) offer('*', keys.otherwise);
    else if (![...choices.keys()].some(isKeys)) rest.push(UNNUMBERED);
  }

  const message = messageOf(section);
  const kept = [digits, said].filter((name) => name !== undefined);
  for (const name of kept) section.sets.add(name);
  section.yields = true;
  const forget = kept.map((name) => section.set(name));
  const mayLackAnswer = Boolean(onSilence || (onKeys && onSpeech));
  return [
    ...fold(menus, section),
    // Studio forgets the last answer whenever it asks again.
    ...(mayLackAnswer ? forget : []),
    ...block('prompt', [
      ...message,
      ...listening(section, Boolean(onKeys), Boolean(onSpeech)),
      ...rest.filter((line) => line === UNNUMBERED),
      ...responsesOf(choices, section, digits),
      ...rest.filter((line) => line !== UNNUMBERED),
      element('nomatch', ...(mayLackAnswer ? [] : forget), section.go(said ? onSpeech : otherwise)),
      element('noinput', section.go(silence.otherwise)),
    ]),
  ];
}

/** The prompt of a Send & Wait For Reply, in a conversation by text. */
export function reply(section: Section, text: readonly string[]): string[] {
  const { widget, survey } = section;
  const onReply = section.next('incomingMessage');
  const menu = menuOf(widget, onReply, survey, 'inbound.Body');
  const free = !menu.choices.size || readersOf(widget, 'inbound.Body', [menu], survey).length > 0;
  const name = section.result('reply');
  if (free) section.sets.add(name);
  section.yields = true;
  const waiting = section.onEnding('timeout');
  if (waiting.length)
    section.mark(
      `Studio gave up on a reply after ${section.setting('timeout') || 3600} seconds. Here the steps after that run when the conversation ends, four hours after its last text.`,
    );
  return [
    ...(free ? [] : fold([menu], section)),
    ...waiting,
    ...block('prompt', [
      ...text,
      ...(free
        ? [element('collect', name, 'text', section.go(onReply))]
        : [UNNUMBERED, ...responsesOf(menu.choices, section)]),
      element('nomatch', free ? section.set(name) : '', section.go(free ? onReply : menu.otherwise)),
      element('noinput', section.follow('timeout')),
    ]),
  ];
}
