import {
  alternativesOf,
  type Builder,
  childrenOf,
  type Element,
  isOn,
  type Listening,
  type Tag,
  type Template,
} from '../../plugin.js';
import { choosingOf } from './choose.js';
import { collectOf, readBackOf, type Types } from './collect.js';

type Option = Listening['options'][number];
type Block = () => void;

/** A prompt's own handlers; or else those of the nearest scope that has any. Another prompt's are not shared. */
export function handlersOf(tag: string, prompt: Element | undefined, script: Builder): Block[] {
  const handlers = script.handlers(tag).filter(({ parent }) => parent === prompt || parent.tag !== 'prompt');
  return handlers.filter(({ parent }) => parent === handlers[0]?.parent).map(({ run }) => run);
}

function keywordsOf(script: Builder): Option[] {
  return script.handlers('keyword').map(({ element, run }) => {
    const { keys, phrases, examples, at } = alternativesOf(element, script);
    const body = (again: Block): void => {
      run();
      again();
    };
    return { keys, phrases, examples, keyword: true, at, body };
  });
}

interface Confirmation extends Pick<Listening, 'label' | 'giveup' | 'secret'> {
  /** What is read back, or what reads it back. */
  readonly value: Template | Block;
  readonly at: Option['at'];
  readonly yes: Block;
  readonly no: Block;
}

/** Reads an answer back. Only a yes runs what depends on it: giving up goes on after the first prompt. */
export function confirm(script: Builder, { label, value, at, yes, no, giveup, secret }: Confirmation): void {
  const input = script.attribute('input')?.toLowerCase();
  script.listen({
    label: `to confirm ${label}`,
    message() {
      if (typeof value === 'function') value();
      else script.message('confirm', { value });
      if (input !== 'speech') script.message(input === 'keys' ? 'confirmKeysOnly' : 'confirmKeys');
    },
    options: [
      { keys: ['1'], phrases: ['yes'], at, body: yes },
      { keys: ['2'], phrases: ['no'], at, body: no },
      ...keywordsOf(script),
    ],
    noinput: [],
    nomatch: [],
    giveup,
    secret,
    corrects: true,
  });
}

/** These say how the whole prompt listens. On its collect they would do nothing. */
function checkListening(collect: Element, script: Builder): void {
  for (const name of ['input', 'timeout', 'attempts', 'bargein', 'listen', 'speechtimeout', 'hints']) {
    if (script.inside(collect, () => script.attribute(name)) === script.attribute(name)) continue;
    script.warn(
      'bad-attribute',
      `"${name}" does not reach the prompt from inside its ${collect.tag}. Move it out, into the prompt.`,
      collect.at,
    );
  }
}

/** Gives responses the keys 1, 2, 3 …, skipping those that a keyword holds. */
function numbered(responses: readonly Option[], keywords: readonly Option[]): Option[] {
  const taken = new Set(keywords.flatMap(({ keys }) => keys));
  let key = 0;
  return responses.map((response) => {
    do key++;
    while (taken.has(String(key)));
    return { ...response, keys: [String(key)] };
  });
}

/** `confirms` says whether a value of the `confirm` attribute has the answer read back. */
function ask(prompt: Element, script: Builder, types: Types, confirms: typeof isOn): void {
  const [collecting, secondCollect] = childrenOf(prompt, 'collect');
  const [choosing, secondChoose] = childrenOf(prompt, 'choose');
  if (choosing && collecting) {
    const message = 'A prompt takes a collect or a choose, not both. Ask for this in a prompt of its own.';
    script.error('misplaced-child', message, collecting.at);
  }
  const free = collecting ?? choosing;
  const [giveup] = handlersOf('giveup', prompt, script);
  const secondGiveup = childrenOf(prompt, 'giveup')[1];
  for (const second of [secondCollect, secondChoose, secondGiveup]) {
    if (second)
      script.error('misplaced-child', `A prompt takes one ${second.tag}. Remove this one.`, second.at);
  }
  const setting = (name: string): string | undefined =>
    (free && script.inside(free, () => script.attribute(name))) ?? script.attribute(name);
  const secret = isOn(setting('secret'));
  const shared = {
    noinput: handlersOf('noinput', prompt, script),
    nomatch: handlersOf('nomatch', prompt, script),
    giveup,
    secret,
  };
  const saved = script.attribute('save');
  const save = saved && script.variable({ text: saved, nodes: [], at: prompt.at });
  const confirmsAll = !collecting && confirms(script.attribute('confirm'));

  const responses = childrenOf(prompt, 'response').map((response): Option => {
    const { keys, phrases, examples, first, at } = alternativesOf(response, script);
    const body = (again: Block): void => {
      const label = phrases[0] ?? first;
      const yes = (): void => {
        if (save) script.assign(save, { text: [first] });
        script.inside(response);
      };
      if (confirmsAll || script.inside(response, () => confirms(script.attribute('confirm')))) {
        confirm(script, { ...shared, label, value: [label], at, yes, no: again });
      } else yes();
    };
    return { keys, phrases, examples, at, body };
  });
  const keywords = keywordsOf(script);
  const keyed =
    free || responses.some(({ keys }) => keys.length) || !isOn(script.attribute('numbered') ?? 'true');
  if (!free && !responses.length && !keywords.length) {
    script.warn(
      'no-responses',
      'No answer to this prompt can match. Add a [[response]] or a [[collect]].',
      prompt.at,
    );
  }

  if (free) checkListening(free, script);
  const collect = collecting && collectOf(collecting, prompt, script, types);
  const choose = choosing && choosingOf(choosing, script);
  const given = collect ?? choose;
  const value = given && ('label' in given ? given.label : [readBackOf(given, types)]);
  const collected = (again: Block): void => {
    if (!free || !given || !value) return;
    const { name, at } = given;
    const yes = (): void => {
      if (save) script.assign(save, { text: choose?.label ?? [{ name, at }] });
      script.inside(free);
    };
    // A value that the caller has not confirmed must not be acted on later.
    const discarding = (then: Block) => (): void => {
      script.assign(name, { text: [] });
      then();
    };
    if (!confirms(setting('confirm'))) yes();
    else
      confirm(script, {
        ...shared,
        label: name,
        value,
        at,
        yes,
        no: discarding(again),
        giveup: giveup && discarding(giveup),
      });
  };

  script.listen({
    ...shared,
    message: () => script.body(),
    clarify: true,
    answer:
      given && value
        ? { name: given.name, readBack: value }
        : save
          ? { name: save, readBack: [{ name: save, at: prompt.at }] }
          : undefined,
    options: [...(keyed ? responses : numbered(responses, keywords)), ...keywords],
    collect: collect && { ...collect, body: collected },
    choose: choose && { ...choose, body: collected, confirms: confirms(setting('confirm')) },
  });
}

export const promptTag = (types: Types): Tag => ({
  description: 'Says its message, then waits for the caller.',
  clauses: ['response', 'collect', 'choose'],
  compile: (prompt, script) => ask(prompt, script, types, isOn),
  // A reader cannot be misheard.
  render: (prompt, document) => ask(prompt, document, types, () => false),
});
