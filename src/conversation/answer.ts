import type { PromptWait, TaskWait } from '../contracts/definition.js';
import { nearestResult } from '../contracts/handover.js';
import type { CallEvent, Input } from '../contracts/turn.js';
import { toValue } from '../language/value.js';
import { isWritten } from './channels.js';
import { pickedBy } from './choosing/answer.js';
import { settledOffer } from './choosing/offer.js';
import { clarifying } from './clarify.js';
import { matchedBy } from './explain.js';
import { answerFields } from './forms/answer.js';
import { leadingValues } from './forms/leading.js';
import { holdAsked } from './hold.js';
import { HOLD } from './machine/machine.js';
import { type Snapshot, toVariables } from './machine/memory.js';
import type { World } from './machine/world.js';
import { asksWhoIsCalling, OPT_OUT, optOutKeyOf, optsOut } from './outbound.js';
import type { Runnable } from './runnable.js';
import { isSecret, MASK, scrub, visibleValue } from './secrets.js';
import type { Answer } from './taken.js';
import { askSources, questionOf } from './taps.js';

/** No recogniser sends more. It keeps one message from filling the store. */
const LONGEST_ANSWER = 2000;

function confidenceOf({ confidence }: Input): Pick<Input, 'confidence'> | undefined {
  const given = typeof confidence === 'number' && confidence >= 0 && confidence <= 1;
  return given ? { confidence: Math.round(confidence * 1000) / 1000 } : undefined;
}

export async function answerPrompt(
  flow: Runnable,
  world: World,
  snapshot: Snapshot,
  input: Input,
): Promise<Answer> {
  const { state, memory } = snapshot;
  const meta = flow.meta(state);
  const { options, collect, secret, clarifies } = meta.wait as PromptWait;
  const where = { state, file: meta.at.file, line: meta.at.line };
  const keys = input.keys?.trim().slice(0, LONGEST_ANSWER);
  const speech = input.speech?.trim().slice(0, LONGEST_ANSWER);
  if (!keys && !speech) {
    // Silence after "hold on" costs no attempt.
    const silent = !snapshot.holding && (input.silence || keys !== undefined || speech !== undefined);
    return {
      event: { type: silent ? 'noinput' : 'repeat' },
      events: silent ? [{ type: 'noinput', ...where }] : [],
    };
  }

  const shown = secret ? MASK : scrub(memory, keys || speech || '');
  const recognised = keys ? undefined : confidenceOf(input);
  const asHeard = (text: string): Pick<Input, 'keys' | 'speech' | 'confidence'> =>
    keys ? { keys: text } : { speech: text, ...recognised };
  const read = await flow.reader(state, memory.language);
  const prompt = flow.prompt(state, memory.language);
  const setting = { language: prompt.language, timezone: world.attributes(meta).timezone, now: world.now };
  const optOutKey = optOutKeyOf(flow, world.call, snapshot);
  if (optOutKey) {
    const events: CallEvent[] = [{ type: 'heard', ...asHeard(shown), ...where }];
    if (optsOut({ keys, speech }, optOutKey)) return { event: { type: OPT_OUT }, events };
    if (!keys && asksWhoIsCalling(speech ?? '')) return { event: { type: 'repeat' }, events, screened: true };
  }
  let understood = read(keys ? { keys } : { speech }, setting);
  const asSaid = { type: 'heard' as const, ...asHeard(shown), ...where };
  const hold = keys ? undefined : holdAsked(snapshot, prompt, speech ?? '');
  const holding = { event: { type: HOLD, prompt: state }, events: [asSaid] };
  if (hold === 'surely') return holding;
  const offer = await settledOffer(flow, world, snapshot);
  const typed = isWritten(world.call.medium);
  const picked = offer && pickedBy(offer, { speech, keys }, { ...setting, prompt, typed, understood });
  if (picked) {
    const { event, label } = picked;
    const value = label && (secret || offer.list.secret ? MASK : scrub(memory, label));
    const by = keys ? 'keys' : 'label';
    return {
      event,
      events: [asSaid, { type: 'match', event: event.type, value, by, ...recognised, ...where }],
    };
  }
  const fields =
    speech && !keys ? await answerFields(flow, world, snapshot, speech, understood, asSaid) : understood;
  if ('event' in fields) return fields;
  understood = fields;
  if (hold && (understood.kind === 'nomatch' || understood.kind === 'unsure')) return holding;
  let by = matchedBy(understood, { keys });
  const leadingFrom = (asking: string, event: string) =>
    speech && !keys && !secret
      ? leadingValues(flow, world, { ...snapshot, state: asking }, event, speech)
      : undefined;
  const clarified = await clarifying(flow, snapshot, keys ? undefined : speech, understood, setting);
  if (clarified) {
    const { event, meant, score } = clarified;
    const how = score === undefined ? { by } : { by: 'examples' as const, score };
    // A yes to "Did you mean…?" goes on with what the first sentence held.
    const leading = event.items ? await leadingFrom(clarifies ?? state, meant ?? '') : memory.leading;
    return {
      event: { ...event, leading },
      events: [asSaid, { type: 'match', event: event.type, meant, ...how, ...recognised, ...where }],
    };
  }
  if (understood.kind === 'nomatch' && !secret && flow.registry.interact.size) {
    const choices = flow.options(state, memory.language);
    const question = questionOf(flow, world.call, state, { ...prompt, choices }, meta.label);
    const reworded = await askSources(flow, question, asHeard(shown));
    if (reworded) understood = read(reworded, setting);
    by = 'plugin';
  }

  // An earlier secret may be said again in words, which only their meaning gives away.
  const repeatsSecret = understood.kind === 'value' && isSecret(memory, '', understood.value);
  const heard = asHeard(repeatsSecret ? MASK : shown);
  const events: CallEvent[] = [{ type: 'heard', ...heard, ...where }];
  const option = understood.kind === 'option' ? options[understood.index] : undefined;
  if (understood.kind === 'option' && option) {
    const { score } = understood;
    events.push({ type: 'match', event: option.event, by, ...(score && { score }), ...recognised, ...where });
    const leading = await leadingFrom(state, option.event);
    return { event: { type: option.event, leading }, events };
  }
  if (understood.kind === 'value' && collect) {
    const { value } = understood;
    events.push({
      type: 'match',
      event: collect.event,
      value: repeatsSecret || shown.includes(MASK) ? MASK : value,
      by,
      ...recognised,
      ...where,
    });
    return { event: { type: collect.event, variables: { [collect.name]: value } }, events };
  }
  if (understood.kind === 'repeat') return { event: { type: 'repeat' }, events };
  events.push({ type: 'nomatch', ...heard, ...where });
  return { event: { type: 'nomatch' }, events };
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
