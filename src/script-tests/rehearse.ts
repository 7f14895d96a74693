import type { Definition, TaskWait } from '../contracts/definition.js';
import { resultForStatus } from '../contracts/status.js';
import type { CallInfo, Input } from '../contracts/turn.js';
import { type Canned, startConversation } from '../conversation/conversation.js';
import type { Runnable } from '../conversation/runnable.js';
import { DEFAULT_CLOCK, readClock } from './clock.js';
import { type Played, play, TestFailure } from './play.js';
import { resultsToAdd } from './results.js';
import type { Result, Setup, Step, Test } from './transcript.js';
import { isRecord } from './values.js';

type Task = Pick<TaskWait, 'tag' | 'params' | 'sets'>;

/** The call and the time that a test's setup stands for. */
export function settingOf({ meta }: Definition, setup: Setup): { call: CallInfo; now: number } {
  const { medium = 'phone', from = '+12025550123', to = '+12025550100', clock = DEFAULT_CLOCK } = setup;
  const zone = meta.scopes.find(({ timezone }) => timezone)?.timezone;
  const direction = medium === 'robocall' ? 'outbound' : 'inbound';
  return { call: { id: 'test', medium, direction, from, to }, now: readClock(clock, zone) };
}

/** What a transcript calls a request or an action. */
export const nameOf = ({ tag, params, sets }: Task): string | undefined =>
  tag === 'request' ? sets?.[0] : tag === 'action' ? String(params) : undefined;

/** A written result as the effect itself would give it: a reply under its name, or variables. */
export function effectInput(
  { tag, params, sets: [name] = [] }: Task,
  { result: written, value }: Input,
): Input {
  if (tag !== 'request' && isRecord(value)) return { result: written, variables: value };
  const [, code] = /^status (\w+)/.exec(written ?? '') ?? [];
  const { statuses = [] } = Object(params) as { statuses?: string[] };
  const result = code
    ? (resultForStatus(code, statuses) ?? (code.startsWith('2') ? 'done' : 'failed'))
    : written;
  return { result, variables: name && result !== 'failed' ? { [name]: value ?? '' } : {} };
}

/** A test's results for requests and actions. Each is used once, in order, and the last of a name repeats. */
function cannedFor(
  flow: Runnable,
  test: Test,
  setClock: (text: string) => void,
): { canned: Canned; unused: ReadonlySet<Step & Result> } {
  const handovers = flow.registry.handover;
  const results = test.steps
    .filter((step) => step.kind === 'result')
    .filter(({ tag }) => !handovers.has(tag));
  const unused = new Set(results);
  const canned: Canned = (effect, state, unheard) => {
    const name = nameOf(effect);
    const fitting = results.filter(
      (step) => step.tag === effect.tag && (step.name?.toLowerCase() ?? name) === name,
    );
    const result = fitting.find((step) => unused.has(step)) ?? fitting.at(-1);
    // Adding a `finally` must not break each test that has nothing to say about it.
    if (!result && unheard) return effectInput(effect, { result: 'done' });
    if (!result) {
      const { label, at } = flow.meta(state);
      const message = `A test never runs "${label}", so it needs a result. ${resultsToAdd(effect.tag, handovers, name)}`;
      throw new TestFailure({ message, script: { file: at.file, line: at.line } });
    }
    // An effect runs before the player comes to its line, so the clock above that line is set here.
    const above = test.steps[test.steps.indexOf(result) - 1];
    if (unused.delete(result) && above?.kind === 'clock') setClock(above.text);
    return effectInput(effect, result.input);
  };
  return { canned, unused };
}

/** Plays a test on a flow in memory. No request is made and no action is run. */
export async function rehearse(flow: Runnable, test: Test): Promise<Played> {
  const { start, given } = test.setup;
  if (start && !Object.hasOwn(flow.definition.on ?? {}, start))
    return {
      events: [],
      failure: { line: test.line, message: `The script has no way in named "${start}".` },
    };
  let { call, now } = settingOf(flow.definition, test.setup);
  const setClock = (clock: string): void => {
    ({ now } = settingOf(flow.definition, { clock }));
  };
  const { canned, unused } = cannedFor(flow, test, setClock);
  const played = await play(
    test,
    { ...startConversation(flow, { call, now: () => now, variables: given }, canned), setClock },
    flow.registry.handover,
  );
  const ran = new Set(played.events.flatMap((event) => (event.type === 'result' ? event.name : [])));
  const spare = [...unused].find(({ tag }) => tag === 'request' || tag === 'action' || !ran.has(tag));
  if (played.failure || !spare) return played;
  const message = `The script never came to this ${spare.tag}. Remove the line, or check its name.`;
  return { ...played, failure: { line: spare.line, message } };
}
