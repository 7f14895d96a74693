import { Budget } from '../contracts/deadline.js';
import { TAP_BUDGET } from '../contracts/hook.js';
import type { CallEvent, CallInfo, Cue, Input } from '../contracts/turn.js';
import { answerMeanwhile, answerPrompt, answerTask, interruptionOf } from './answer.js';
import { type Snapshot, toVariables } from './machine/memory.js';
import { World } from './machine/world.js';
import { ended, eventsOf, perform } from './perform.js';
import { repliesAfter } from './replies.js';
import type { Runnable } from './runnable.js';
import { Output } from './speech/output.js';
import type { Answer, Step } from './taken.js';
import { announce, reviseSpeech } from './taps.js';
import { answerWithMessage, takesTypedMessage } from './typed-message.js';

export { MAX_TURNS, textOf } from './perform.js';
export type { Effect, Step } from './taken.js';

/** One conversation: its flow, who it is with, and the time. */
export interface Setting {
  readonly flow: Runnable;
  readonly call: CallInfo;
  readonly now: number;
}

export function firstSnapshot({ definition }: Runnable, variables?: object): Snapshot {
  return { state: definition.initial, memory: { variables: toVariables(variables) }, turns: 0, steps: 0 };
}

/**
 * Takes a conversation from one wait to the next. It knows no channel, and touches nothing outside but lookups
 * and `will…` taps. An input that hangs up with a result still runs the script up to its next question, unheard,
 * so that a message left by a caller who then hangs up is delivered.
 */
export async function step(setting: Setting, before: Snapshot, input: Input): Promise<Step> {
  const { flow, call, now } = setting;
  const { clockShift } = before;
  const { wait: waited, at } = flow.meta(before.state);
  // Someone who is still hearing the script's last words can opt out, and should hear that they have.
  const listening = before.ended === undefined || (before.ended === 'completed' && !before.memory.followUp);
  const gone = !listening || input.hangup === true;
  const world = new World(flow, gone ? { ...call, over: true } : call, now + (clockShift ?? 0));
  const opening: CallEvent[] =
    waited || before.ended ? [] : [{ type: 'start', state: before.state, file: at.file, line: at.line }];
  if (gone && (input.result ?? input.entry) === undefined)
    return ended(flow, before, before, [], opening, 'hangup');

  let answer: Answer = { event: { type: input.entry ?? 'begin' }, events: opening };
  if (waited && input.entry === undefined) {
    if (waited.kind === 'prompt') answer = await answerPrompt(flow, world, before, input);
    else if (waited.options && input.result === undefined)
      answer = await answerMeanwhile(flow, world, before, input);
    else if (takesTypedMessage(flow, world, waited) && input.result === undefined)
      answer = answerWithMessage(flow, before, input);
    else answer = answerTask(flow, before, input);
  }
  if (input.interrupted)
    answer = { ...answer, events: [interruptionOf(flow, before, input.interrupted), ...answer.events] };
  const taken = await perform(flow, world, before, answer, gone);
  const names = waited?.kind === 'effect' && answer.event.type === 'done' ? (waited.sets ?? []) : [];
  if (!names.length && !before.replies && !clockShift) return taken;
  const given = Object.fromEntries(names.map((name) => [name, answer.event.variables?.[name]]));
  const replies = repliesAfter(before, taken.snapshot, given);
  return { ...taken, snapshot: { ...taken.snapshot, replies, clockShift } };
}

/** A built-in message that is said outside the script's order, such as the holding line. */
export async function interject(
  { flow, call, now }: Setting,
  { state, memory }: Snapshot,
  name: string,
): Promise<Cue[]> {
  const output = new Output(flow, new World(flow, call, now), state, []);
  output.builtIn(name, memory, flow.meta(state));
  await reviseSpeech(flow, call, output.lines, new Budget(TAP_BUDGET / 2));
  announce(flow, call, output.lines.flatMap(eventsOf));
  return output.lines.map(({ cue }) => cue);
}
