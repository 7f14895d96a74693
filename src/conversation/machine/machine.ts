import { type AnyStateMachine, assign, createMachine } from 'xstate';
import type { Action, Definition, Guard, Miss } from '../../contracts/definition.js';
import type { Variables } from '../../contracts/turn.js';
import { isOn } from '../../language/attribute-values.js';
import { isTrue, toText, type Value } from '../../language/value.js';
import { marked, maskedText, writtenText } from '../secrets.js';
import * as forms from './forms.js';
import { asked, changing, effectRan, wentBack, withWaysBack } from './history.js';
import { findItem, itemsIn, labelIn, withItem } from './items.js';
import { type Memory, toVariables } from './memory.js';
import type { World } from './world.js';

export interface Context {
  readonly memory: Memory;
  /** Present only while a step is being taken. */
  readonly world?: World;
}

export interface MachineEvent {
  readonly type: string;
  readonly variables?: Variables;
  /** What the answer holds for each form that it may lead into. */
  readonly leading?: Readonly<Record<string, Variables>>;
  /** Indexes in the list of a `choose`, or among a prompt's options. */
  readonly items?: readonly number[];
  /** The prompt at which the caller asks for time. */
  readonly prompt?: string;
}

/** The event of a caller who asks for time. Every prompt takes it, and stays where it is. */
export const HOLD = 'hold on';

type Implementations<Named extends { type: string }, Result> = {
  [Each in Named as Each['type']]: (
    memory: Memory,
    params: Each extends { params: infer Params } ? Params : undefined,
    world: World,
    event: MachineEvent,
  ) => Result;
};

/** A text that doubles in a loop would fill the memory long before the step limit. */
const LONGEST_TEXT = 1024 * 1024;

export const itemsOf = (value: Value): readonly Value[] =>
  Array.isArray(value) ? value : value === undefined || value === '' ? [] : [value];

function setting(
  memory: Memory,
  name: string,
  value: Value,
  secret: boolean,
  answer?: string,
): Partial<Memory> {
  return {
    variables: { ...memory.variables, [name]: value },
    secrets: marked(memory, name, secret, answer),
    history: changing(memory, name),
  };
}

function settingAll(memory: Memory, variables: Variables, secret = false): Memory {
  const next = { ...memory };
  for (const [name, value] of Object.entries(variables)) {
    if (name === forms.AROUND) continue;
    Object.assign(next, setting(next, name, value, secret, secret ? toText(value) : undefined));
  }
  return next;
}

const missing = ({ misses }: Memory, prompt: string, kind: Miss | 'hold'): Partial<Memory> => ({
  misses: { ...misses, [prompt]: { ...misses?.[prompt], [kind]: (misses?.[prompt]?.[kind] ?? 0) + 1 } },
});

/** The actions that change the memory. The others are output, which the step gathers. */
const CHANGES: Partial<Implementations<Action, Partial<Memory>>> = {
  set(memory, params, world) {
    const runs = world.runs(memory, params.text ?? [], params);
    const { value, secret } = params.value
      ? world.evaluate(memory, params.value, params)
      : { value: writtenText(runs), secret: runs.some((run) => run.secret) };
    if (typeof value === 'string' && value.length > LONGEST_TEXT) {
      const { file, line } = params.at;
      throw new Error(`${file}:${line}: "${params.name}" would hold more than 1 MB of text.`);
    }
    // What is set inside a secret prompt, as by `save`, tells which answer was given.
    return setting(memory, params.name, value, secret || isOn(world.attributes(params).secret));
  },
  receive: (memory, { secret = false }, _world, { variables = {} }) => settingAll(memory, variables, secret),
  note(memory, params, world) {
    const text = maskedText(world.runs(memory, params.text, params));
    return params.name === 'language' ? { language: world.switchTo(text) } : { outcome: text };
  },
  reject: ({ outcome = 'rejected' }) => ({ outcome, rejected: true }),
  missed: (memory, { prompt, kind }) => missing(memory, prompt, kind),
  answered: ({ misses }, { prompt }) => ({ misses: misses && { ...misses, [prompt]: undefined } }),
  go: ({ stack }, { within = [] }) => ({
    misses: undefined,
    stack: stack?.slice(0, stack.findLastIndex(({ section }) => within.includes(section)) + 1),
  }),
  detour: ({ stack = [], loops }, { target, from }) => ({
    stack: [...stack, { section: target, from, loops }],
  }),
  return: ({ stack, loops }) => ({
    stack: stack?.slice(0, -1),
    loops: { ...loops, ...stack?.at(-1)?.loops },
  }),
  find(memory, params, world) {
    const { item, secret } = findItem(world, memory, params);
    return setting(memory, params.name, item, secret);
  },
  narrow: ({ shortlists }, { name }, _world, { items, leading }) => ({
    shortlists: { ...shortlists, [name]: items },
    leading,
  }),
  pick(memory, params, world, event) {
    const { name } = params;
    const { items, secret } = itemsIn(world, memory, params);
    const [index = -1] = event.items ?? memory.shortlists?.[name] ?? [];
    return {
      ...setting(memory, name, items[index], secret || params.secret === true),
      shortlists: { ...memory.shortlists, [name]: [index] },
    };
  },
  back: wentBack,
  startForm(memory, { form, fields }, _world, { leading }) {
    const values = (fields.length > 0 && leading?.[form]) || {};
    return { ...settingAll(memory, values), ...forms.started(memory, form, values) };
  },
  fill: (memory, { form }, _world, { variables }) => forms.filled(memory, form, variables),
  correct: (memory, { form, order }, _world, { variables }) =>
    forms.corrected(memory, form, order, variables),
  mark: forms.marked,
  endForm(memory, { form }) {
    const { names, change } = forms.unreached(memory, form);
    return { ...settingAll(memory, Object.fromEntries(names.map((name) => [name, '']))), ...change };
  },
  startLoop: ({ loops }, { loop }) => ({ loops: { ...loops, [loop]: 0 } }),
  nextItem(memory, params, world) {
    const index = memory.loops?.[params.loop] ?? 0;
    const { value, secret } = world.evaluate(memory, params.list, params);
    const loops = { ...memory.loops, [params.loop]: index + 1 };
    return { loops, ...setting(memory, params.name, itemsOf(value)[index], secret) };
  },
};

/** An outbound call is a phone call too, and a page of the website is a web page. */
const BROADER: Readonly<Record<string, string>> = {
  robocall: 'phone',
  website: 'webpage',
  podcast: 'speech',
  ssml: 'speech',
};

export const inMedium = (medium: string, media: readonly string[]): boolean =>
  media.includes(medium) || media.includes(BROADER[medium] ?? '');

const GUARDS: Implementations<Guard, boolean> = {
  if: (memory, params, world) => isTrue(world.evaluate(memory, params.condition, params).value),
  medium: (_memory, { media }, world) => inMedium(world.call.medium, media),
  hasItem: (memory, params, world) =>
    (memory.loops?.[params.loop] ?? 0) < itemsOf(world.evaluate(memory, params.list, params).value).length,
  found: ({ variables }, { name }) => variables[name] !== undefined,
  hasChoices(memory, params, world) {
    const labelOf = (item: Value) =>
      labelIn(world, withItem(memory, params.name, item, false), params.label, params);
    return itemsIn(world, memory, params).items.some(labelOf);
  },
  guessed: ({ shortlists }, { prompt, index }) => shortlists?.[prompt]?.[0] === index,
  onlyOneFits: ({ shortlists }, { name }) => shortlists?.[name]?.length === 1,
  lastAttempt({ misses }, { prompt, attempts }) {
    const { noinput = 0, nomatch = 0 } = misses?.[prompt] ?? {};
    return noinput + nomatch + 1 >= attempts;
  },
  missedBefore: ({ misses }, { prompt, kind, times }) => (misses?.[prompt]?.[kind] ?? 0) === times,
  field: forms.isMarked,
  returnsTo: ({ stack }, { from }) => stack?.at(-1)?.from === from,
};

type Implementation = (memory: Memory, params: never, world: World, event: MachineEvent) => unknown;
type Arguments = { context: Context; event: MachineEvent };

/** The XState machine of a definition. `idle` gives it a world when it runs outside a conversation. */
export function machineOf(definition: Definition, idle: () => World): AnyStateMachine {
  const bind = <Bound>(
    table: Record<string, Implementation>,
    wrap: (run: (args: Arguments, params: unknown) => unknown) => Bound,
  ) =>
    Object.fromEntries(
      Object.entries(table).map(([name, run]) => [
        name,
        wrap(({ context, event }, params) =>
          run(context.memory, params as never, context.world ?? idle(), event),
        ),
      ]),
    );
  const held: Implementation = (memory, _params, _world, { prompt = '' }) => missing(memory, prompt, 'hold');
  const askedLast: Implementation = ({ history }, { state }) => history?.at(-1)?.state === state;
  const actions = bind({ ...CHANGES, held, asked, effectRan }, (change) =>
    assign((args, params) => ({
      memory: {
        ...args.context.memory,
        ...(change(args as unknown as Arguments, params) as Partial<Memory>),
      },
    })),
  );
  const context = ({ input }: { input?: { variables?: object } }): Context => ({
    memory: { variables: toVariables(input?.variables) },
  });
  return createMachine(
    {
      ...definition,
      states: withWaysBack(definition.states),
      on: { ...definition.on, [HOLD]: { actions: 'held' } },
      context,
    } as never,
    { actions, guards: bind({ ...GUARDS, askedLast }, (guard) => guard) } as never,
  );
}
