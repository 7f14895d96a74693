import type { TaskWait } from '../contracts/definition.js';
import { nearestResult } from '../contracts/handover.js';
import type { CallEvent, Input, MatchedBy } from '../contracts/turn.js';
import { toValue } from '../language/value.js';
import { answerChoice } from './choosing/answer.js';
import { clarifying } from './clarify.js';
import { matchedBy } from './explain.js';
import { answerFields } from './forms/answer.js';
import { leadingValues } from './forms/leading.js';
import { Hearing, LONGEST_ANSWER } from './hearing.js';
import { holdAsked } from './hold.js';
import { HOLD } from './machine/machine.js';
import { type Snapshot, toVariables } from './machine/memory.js';
import type { World } from './machine/world.js';
import { asksWhoIsCalling, OPT_OUT, optOutKeyOf, optsOut } from './outbound.js';
import type { Runnable } from './runnable.js';
import { isSecret, MASK, scrub, visibleValue } from './secrets.js';
import type { Answer } from './taken.js';
import { askSources, questionOf } from './taps.js';
import type { Understood } from './understanding/question.js';

/** Works out the machine's event for an answer. The ways of reading it are tried in this order. */
export async function answerPrompt(
  flow: Runnable,
  world: World,
  snapshot: Snapshot,
  input: Input,
): Promise<Answer> {
  const hearing = new Hearing(flow, world, snapshot, input);
  const { keys, speech, prompt, setting, where } = hearing;
  if (!keys && !speech) {
    // Silence after "hold on" costs no attempt.
    const silent = !snapshot.holding && (input.silence || (input.keys ?? input.speech) !== undefined);
    return {
      event: { type: silent ? 'noinput' : 'repeat' },
      events: silent ? [{ type: 'noinput', ...where }] : [],
    };
  }

  const optOutKey = optOutKeyOf(flow, world.call, snapshot);
  if (optOutKey && optsOut({ keys, speech }, optOutKey)) return hearing.noted({ type: OPT_OUT });
  if (optOutKey && speech && asksWhoIsCalling(speech))
    return { ...hearing.noted({ type: 'repeat' }), screened: true };
  const hold = speech && holdAsked(snapshot, prompt, speech);
  const holding = { type: HOLD, prompt: snapshot.state };
  if (hold === 'surely') return hearing.noted(holding);

  const read = await flow.reader(snapshot.state, snapshot.memory.language);
  const own = read({ keys, speech }, setting);
  const item = hearing.wait.choose && (await answerChoice(hearing, own));
  if (item) return item;
  // "Yes, one second" holds no number and no day.
  const understood =
    speech && hold !== 'with a response'
      ? await answerFields(flow, world, snapshot, speech, own, hearing.heard)
      : own;
  if ('event' in understood) return understood;
  if (hold && (understood.kind === 'nomatch' || understood.kind === 'unsure')) return hearing.noted(holding);

  const guess = await answerGuess(hearing, understood);
  if (guess) return guess;
  const reworded = understood.kind === 'nomatch' && (await rewordedByPlugin(hearing));
  if (reworded) return answerAs(hearing, read(reworded, setting), 'plugin');
  return answerAs(hearing, understood, matchedBy(understood, { keys }));
}

/** What the sentence holds for a form that the event leads into. `state` is the prompt that takes that event. */
function leadingOf({ flow, world, snapshot, speech, wait }: Hearing, state: string, event: string) {
  return speech && !wait.secret
    ? leadingValues(flow, world, { ...snapshot, state }, event, speech)
    : undefined;
}

async function answerGuess(hearing: Hearing, understood: Understood): Promise<Answer | undefined> {
  const { flow, snapshot, setting, wait } = hearing;
  const clarified = await clarifying(flow, snapshot, hearing, understood, setting);
  if (!clarified) return undefined;
  const { event, meant, score } = clarified;
  // A yes to "Did you mean…?" goes on with what the first sentence held.
  const leading = event.items
    ? await leadingOf(hearing, wait.clarifies ?? snapshot.state, meant ?? '')
    : snapshot.memory.leading;
  const how =
    score === undefined ? { by: matchedBy(understood, hearing) } : { by: 'examples' as const, score };
  return hearing.matched({ ...event, leading }, { meant, ...how });
}

function rewordedByPlugin({ flow, world, snapshot: { state, memory }, prompt, wait, recorded }: Hearing) {
  if (wait.secret || !flow.registry.interact.size) return undefined;
  const choices = flow.options(state, memory.language);
  return askSources(
    flow,
    questionOf(flow, world.call, state, { ...prompt, choices }, flow.meta(state).label),
    recorded,
  );
}

async function answerAs(hearing: Hearing, understood: Understood, by: MatchedBy): Promise<Answer> {
  const { wait, snapshot } = hearing;
  const option = understood.kind === 'option' && wait.options[understood.index];
  if (option) {
    const { score } = understood;
    const leading = await leadingOf(hearing, snapshot.state, option.event);
    return hearing.matched({ type: option.event, leading }, { by, ...(score && { score }) });
  }
  if (understood.kind === 'value' && wait.collect) {
    const { value } = understood;
    // An earlier secret may be said again in words, which only their meaning gives away.
    if (isSecret(snapshot.memory, '', value)) hearing.shown = MASK;
    const event = { type: wait.collect.event, variables: { [wait.collect.name]: value } };
    return hearing.matched(event, { value: hearing.shown.includes(MASK) ? MASK : value, by });
  }
  return understood.kind === 'repeat' ? hearing.noted({ type: 'repeat' }) : hearing.missed();
}

/** The record of an interruption. It comes with the answer that followed it. */
export function interruptionOf(
  flow: Runnable,
  { state, memory }: Snapshot,
  { heard, ms }: NonNullable<Input['interrupted']>,
): CallEvent {
  const { file, line } = flow.meta(state).at;
  const words = scrub(memory, heard.slice(0, LONGEST_ANSWER));
  return { type: 'interrupt', heard: words, ms: ms > 0 && ms < Infinity ? ms : 0, state, file, line };
}

/** An answer from a caller who is waiting for a handover. Anything but one of its choices leaves them waiting. */
export async function answerMeanwhile(
  flow: Runnable,
  world: World,
  snapshot: Snapshot,
  input: Input,
): Promise<Answer> {
  const answer = await answerPrompt(flow, world, snapshot, input);
  const { type } = answer.event;
  const chosen = type === OPT_OUT || Object.hasOwn(flow.definition.states[snapshot.state]?.on ?? {}, type);
  return chosen ? answer : { event: { type: 'nomatch' }, events: answer.events };
}

export function answerTask(flow: Runnable, { state, memory }: Snapshot, input: Input): Answer {
  const { at, wait } = flow.meta(state);
  const { kind, tag: name, sets: [target] = [] } = wait as TaskWait;
  const offered = input.result ?? 'failed';
  const takes = (event: string): boolean => Object.hasOwn(flow.definition.states[state]?.on ?? {}, event);
  const result = takes(offered) ? offered : 'failed';
  const value = toValue(input.value);
  const handover = kind === 'handover' ? flow.registry.handover.get(name) : undefined;
  const { value: usual, variables: declared } = nearestResult(handover, { ...input, result })?.[1] ?? {};
  const variables = toVariables({
    ...declared,
    ...(target && usual !== undefined && { [target]: usual }),
    ...input.variables,
    ...(target && value !== undefined && { [target]: value }),
  });
  const detail = input.detail && scrub(memory, input.detail);
  const shown = typeof value === 'string' ? scrub(memory, value) : visibleValue(memory, value);
  return {
    event: { type: input.hangup && result === 'done' && takes('hangup') ? 'hangup' : result, variables },
    events: [{ type: 'result', name, result, detail, value: shown, state, file: at.file, line: at.line }],
  };
}
