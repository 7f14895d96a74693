// What is worth trying: the ways to begin a call, and to go on from each kind of wait.

import type { Definition, PromptWait, TaskWait } from '../../contracts/definition.js';
import { transitionsOf } from '../../contracts/definition.js';
import { fieldsOf, type HandoverDefinition, resultsOf } from '../../contracts/handover.js';
import type { Input, Prompt, Variables } from '../../contracts/turn.js';
import type { Offer } from '../../conversation/choosing/offer.js';
import type { Runnable } from '../../conversation/runnable.js';
import { readList } from '../../language/attribute-values.js';
import { toText } from '../../language/value.js';
import { NONSENSE, sampleInputs } from '../answers.js';
import { nameOf } from '../rehearse.js';
import type { Setup, Step } from '../transcript.js';
import type { Hints } from './hints.js';

export type Move = Extract<Step, { kind: 'caller' | 'result' }>;

const REPEAT: Readonly<Record<string, string>> = { es: 'repita', fr: 'répétez', de: 'wiederholen' };
const CLOCKS = ['2027-01-10 03:00', '2027-01-12 14:00', '2027-01-12 21:00', '2027-01-16 11:00'];

/** The usual call first; then others where the script asks about the time, the medium or what it is given. */
export function setupsFor({ states, on = {}, meta }: Definition, hints: Hints): Setup[] {
  const expected = meta.scopes.flatMap(({ expects = '' }) => readList(expects.toLowerCase()));
  // A campaign gives its calls a contact, which a script need not declare.
  if (hints.reads('contact')) expected.push('contact');
  const [given, ...others] = hints.samples([...new Set(expected)]);
  const media = Object.values(states)
    .flatMap(transitionsOf)
    .flatMap(([, { guard }]) => (guard?.type === 'medium' ? guard.params.media : []));
  const callers = hints.valuesFor('call.from').map(toText);
  const setups: Setup[] = [
    {},
    ...others.map((given) => ({ given })),
    ...(hints.deciding.has('time') ? CLOCKS.map((clock) => ({ clock })) : []),
    ...[...new Set([...media, ...(media.length ? ['chat'] : [])])].map((medium) => ({ medium })),
    ...callers.filter((from) => /^\+\d+$/.test(from)).map((from) => ({ from })),
    ...Object.keys(on).map((start) => ({ start, medium: 'robocall' })),
    // An entry such as "transcribed words" is given a text under the name that follows its first word.
    ...Object.keys(on).flatMap((start) => {
      const [, name] = start.split(' ');
      return name ? hints.samples([name]).map((text) => ({ start, given: { ...given, ...text } })) : [];
    }),
  ];
  return setups.map((setup) => ({ given, ...setup }));
}

function answersTo(flow: Runnable, prompt: Prompt, { collect }: PromptWait, hints: Hints): Input[] {
  const possible = ({ keys }: Input): boolean => prompt.input !== (keys ? 'speech' : 'keys');
  const chosen = prompt.choices.flatMap(({ keys, phrases }) =>
    [
      ...phrases.slice(0, 1).map((speech) => ({ speech })),
      ...keys.slice(0, 1).map((keys) => ({ keys })),
    ].filter(possible),
  );
  const hinted = collect ? hints.valuesFor(collect.name).filter((value) => typeof value !== 'boolean') : [];
  const values = collect
    ? sampleInputs(flow.registry.type, collect, prompt.language, hinted.map(toText)).flat()
    : [];
  const others: Input[] = [
    { speech: REPEAT[prompt.language.slice(0, 2)] ?? 'repeat' },
    { speech: NONSENSE.speech },
    { keys: NONSENSE.keys },
  ];
  return [...chosen, ...[...values, ...others].filter(possible), { silence: true }];
}

const MAYBE: Readonly<Record<string, string>> = { es: 'quizás', fr: 'probablement', de: 'vielleicht' };

/** The values of other prompts, where a form or a confirmation takes them. */
function fieldAnswers(flow: Runnable, state: string, language: string | undefined): Input[] {
  const { fields = [] } = flow.meta(state).wait as PromptWait;
  const prompt = flow.prompt(state, language);
  const said = fields.flatMap((field) => {
    const { collect } = flow.meta(field).wait as PromptWait;
    const samples =
      collect && field !== state ? sampleInputs(flow.registry.type, collect, prompt.language) : [];
    const unit = flow.collecting(field, language)?.units[0] ?? '';
    const lead = flow.registry.type.get(collect?.type ?? '')?.shape === 'name' ? 'my name is' : '';
    return samples.flat().flatMap(({ speech }) => (speech ? `${lead} ${speech} ${unit}`.trim() : []));
  });
  return prompt.input === 'keys' ? [] : said.map((speech) => ({ speech }));
}

/** Each option by an example and by one in doubt; at "Did you mean…?", the options that may correct the guess. */
function exampleAnswers(flow: Runnable, state: string, language: string | undefined): Input[] {
  const { clarifies } = flow.meta(state).wait as PromptWait;
  const { input, language: heard } = flow.prompt(state, language);
  const said = flow.options(clarifies ?? state, language).flatMap(({ phrases, examples = [] }) => {
    if (clarifies) return [...phrases, ...examples].slice(0, 1);
    const doubtful = examples
      .slice(0, 2)
      .map((example) => `${MAYBE[heard.slice(0, 2)] ?? 'maybe'} ${example}`);
    return [...examples.slice(0, 1), ...doubtful];
  });
  return input === 'keys' ? [] : said.map((speech) => ({ speech }));
}

const NEITHER: Readonly<Record<string, string>> = { es: 'ninguno', fr: 'aucun', de: 'keiner' };

/** At a `choose`: items by their labels, by a part that several may share, and among words that raise a doubt. */
export function choosingMoves({ list, among = [], listed }: Offer, { input, language }: Prompt): Move[] {
  const labels = [...new Set([...among.slice(0, 2), 0, 1, list.entries.length - 1])].flatMap(
    (entry) => list.entries[entry]?.label ?? [],
  );
  const parts = list.labels.shared(2).concat(labels.flatMap((label) => label.split(' ', 1)));
  const said = [
    ...labels,
    ...parts,
    ...parts.map((part) => `${part} ${NONSENSE.speech}`),
    NEITHER[language.slice(0, 2)] ?? 'neither',
  ];
  const keys = [listed[0]?.key ?? list.entries[0]?.key].flatMap((keys) => (keys ? { keys } : []));
  return [
    ...(input === 'keys' ? [] : [...new Set(said)].map((speech) => ({ speech }))),
    ...(input === 'speech' ? [] : keys),
  ].map((input) => ({ kind: 'caller', input }));
}

/** A handover's declared results, and those with the numbers that the script compares their fields to. */
function declaredResults(handover: HandoverDefinition, [name]: readonly string[], hints: Hints): Input[] {
  const results = resultsOf(handover).flatMap(([, declared]): Input[] => {
    const fields = fieldsOf(declared.value);
    const varied = Object.keys(fields).flatMap((field) =>
      hints
        .valuesFor(`${name}.${field}`)
        .filter((value) => typeof value === 'number' && typeof fields[field] === 'number' && value >= 0)
        .map((value) => ({ ...declared, value: { ...fields, [field]: value } })),
    );
    return [declared, ...varied];
  });
  const message = handover.listens ? [{ result: 'done', value: 'https://example.org/message.mp3' }] : [];
  // Of results that the script cannot tell apart, one is enough.
  const distinct = new Map(
    results.map((input) => [JSON.stringify([input.result, input.value, input.variables]), input]),
  );
  return [...message, ...distinct.values()];
}

function resultsAt(flow: Runnable, wait: TaskWait, hints: Hints): Input[] {
  const { tag, sets = [] } = wait;
  const handover = wait.kind === 'handover' ? flow.registry.handover.get(tag) : undefined;
  if (handover?.results) return declaredResults(handover, sets, hints);
  if (!sets.length) return [{ result: 'done' }, { result: 'failed' }];
  const whole = (sample: Variables) =>
    tag === 'request' || wait.kind === 'handover' ? sample[sets[0] ?? ''] : sample;
  const empty = tag === 'request' ? [{ result: 'done', value: '' }] : [];
  const { statuses = [] } = (tag === 'request' ? wait.params : {}) as { statuses?: string[] };
  return [
    ...['done', ...statuses].flatMap((result) =>
      hints.samples(sets).map((sample) => ({ result, value: whole(sample) })),
    ),
    ...empty,
    { result: 'failed' },
  ];
}

/** The lines of a test that could come next at a state. */
export function movesAt(flow: Runnable, state: string, language: string | undefined, hints: Hints): Move[] {
  const { wait } = flow.meta(state);
  if (!wait) return [];
  if (wait.kind === 'prompt')
    return [
      ...answersTo(flow, flow.prompt(state, language), wait, hints),
      ...exampleAnswers(flow, state, language),
      ...fieldAnswers(flow, state, language),
    ].map((input) => ({
      kind: 'caller',
      input,
    }));
  const results = resultsAt(flow, wait, hints);
  const succeeded = results.find(({ result }) => result === 'done');
  if (flow.definition.states[state]?.on?.hangup) results.push({ ...succeeded, hangup: true });
  const answers: Input[] = (wait.options ? flow.prompt(state, language).choices : []).map(
    ({ keys: [keys], phrases: [speech] }) => (keys ? { keys } : { speech }),
  );
  if (wait.options) answers.push({ speech: NONSENSE.speech });
  return [
    ...results.map((input): Move => ({ kind: 'result', tag: wait.tag, name: nameOf(wait), input })),
    ...answers.map((input): Move => ({ kind: 'caller', input })),
  ];
}
