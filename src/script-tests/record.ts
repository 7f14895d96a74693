import type { Definition, PromptWait, TaskWait } from '../contracts/definition.js';
import type { Handovers } from '../contracts/handover.js';
import type { Registered } from '../contracts/plugin.js';
import type { CallEvent, Input, Variables } from '../contracts/turn.js';
import { MASK } from '../conversation/secrets.js';
import { toValue, type Value } from '../language/value.js';
import { NONSENSE, sampleInputs } from './answers.js';
import { hasWords } from './match.js';
import { nameOf } from './rehearse.js';
import { EFFECTS, isIdleClock, type Setup, type Step } from './transcript.js';
import { writeTest } from './write.js';

export interface Recording extends Omit<Setup, 'clock' | 'start'> {
  readonly name: string;
  /** In milliseconds. */
  readonly startedAt: number;
  /** The time from each of these events on, by its index. */
  readonly clocks?: ReadonlyMap<number, number>;
  /** With the flow, requests get their names and a secret's stand-in fits its prompt. */
  readonly definition?: Definition;
  readonly handovers: Handovers;
  readonly types?: Registered['type'];
  /** The call's last variables, masked. Events do not keep replies; with the flow, they are taken from here. */
  readonly variables?: Variables;
}

/** What a test expects for an event, if anything. A secret's mask is a wildcard. */
export function expectationsOf(event: CallEvent): Step[] {
  if ((event.type === 'speech' || event.type === 'audio') && hasWords(event.text))
    return [{ kind: 'hear', text: event.text }];
  if (event.type === 'task' && event.name === 'sms' && hasWords(event.text))
    return [{ kind: 'texted', text: event.text }];
  return [];
}

/** The last lines of a test: its outcome and its end. */
export function endingOf(events: readonly CallEvent[]): Step[] {
  const outcome = events.filter((event) => event.type === 'outcome').at(-1)?.outcome;
  const steps: Step[] = outcome && !outcome.includes(MASK) ? [{ kind: 'outcome', text: outcome }] : [];
  return events.some(({ type }) => type === 'end') ? [...steps, { kind: 'end' }] : steps;
}

/** What an effect brought, as far as the variables after it tell. */
export function replyOf({ tag, sets = [] }: TaskWait, variables: Variables): Value {
  if (tag === 'request') return variables[sets[0] ?? ''];
  return sets.length ? Object.fromEntries(sets.map((name) => [name, variables[name]])) : undefined;
}

/** An answer that is no secret, and takes the same way as the one that was. */
function standIn(
  heard: Input,
  next: CallEvent | undefined,
  wait: PromptWait | undefined,
  types: Recording['types'],
): Input {
  if (next?.type === 'nomatch') return heard.keys ? { keys: NONSENSE.keys } : { speech: NONSENSE.speech };
  if (next?.type !== 'match') return { speech: 'repeat' };
  const option = wait?.options.find(({ event }) => event === next.event);
  if (option) return option.keys[0] ? { keys: option.keys[0] } : { speech: option.phrases[0] };
  const [inputs = [{ keys: '7531' }, { speech: '7531' }]] =
    types && wait?.collect ? sampleInputs(types, wait.collect, 'en-US') : [];
  return (heard.keys ? inputs[0] : inputs.at(-1)) ?? {};
}

/** Whether the caller was gone when the result at `index` came: the script then ran on unheard. */
function hungUpWith(events: readonly CallEvent[], index: number): boolean {
  const after = events.slice(index + 1);
  const stop = after.findIndex(({ type }) => ['ask', 'speech', 'audio', 'result', 'end'].includes(type));
  const end = after[stop];
  if (end?.type !== 'end' || end.reason !== 'hangup') return false;
  return !after.slice(0, stop).some(({ type }) => type === 'task') || stop < after.length - 1;
}

const clockText = (ms: number): string => new Date(ms).toISOString().replace(/T(.{8}).*/, ' $1 UTC');

/** Writes a call as a test. The events hold no secret, so neither does the test. */
export function transcriptOf(events: readonly CallEvent[], recording: Recording): string {
  const {
    name,
    startedAt,
    clocks,
    definition,
    handovers,
    types,
    variables = {},
    given,
    ...setup
  } = recording;
  const steps: Step[] = [];
  let gone = false;
  let madeUp = MASK;
  for (const [index, event] of events.entries()) {
    const wait = definition?.states[event.state]?.meta.wait;
    const clock = clocks?.get(index);
    if (clock !== undefined) steps.push({ kind: 'clock', text: clockText(clock) });
    steps.push(...expectationsOf(event));
    // A typed message is written once, as its handover's result.
    if (event.type === 'heard' && wait?.kind === 'handover' && !wait.options) continue;
    if (event.type === 'noinput') steps.push({ kind: 'caller', input: { silence: true } });
    else if (event.type === 'heard') {
      let input: Input = { speech: event.speech, keys: event.keys };
      if ((event.keys ?? event.speech)?.includes(MASK)) {
        const next = events[index + 1];
        input = standIn(input, next, wait?.kind === 'prompt' ? wait : undefined, types);
        if (next?.type === 'match' && next.value !== undefined) madeUp = input.keys ?? input.speech ?? MASK;
        steps.push({ kind: 'note', text: 'The answer was secret. This one is made up.' });
      }
      steps.push({ kind: 'caller', input });
    } else if (event.type === 'result') {
      const { name: tag, result, detail } = event;
      const effect = wait?.kind === 'effect' ? wait : undefined;
      const value = event.value ?? (effect && replyOf(effect, variables));
      const hangup: boolean = !gone && handovers.has(tag) && hungUpWith(events, index);
      gone ||= hangup;
      if (
        EFFECTS.includes(tag) &&
        result === 'done' &&
        value === undefined &&
        (!effect || effect.sets?.length)
      )
        steps.push({ kind: 'note', text: 'What this gave back was not kept. Write it in place of "done".' });
      steps.push({
        kind: 'result',
        tag,
        name: effect && nameOf(effect),
        input: { result, detail, value, hangup },
      });
    } else if (event.type === 'end' && event.reason === 'hangup' && !gone) {
      gone = true;
      steps.push({ kind: 'caller', input: { hangup: true } });
    }
  }

  // Where a reply or a given variable repeated the secret, it now repeats the stand-in.
  const unmask = (value: Value): Value =>
    value && toValue(JSON.parse(JSON.stringify(value).replaceAll(`"${MASK}"`, () => JSON.stringify(madeUp))));
  const first = events.find((event) => event.type === 'transition')?.event;
  return writeTest(
    {
      name,
      setup: {
        ...setup,
        clock: clockText(startedAt),
        start: first && first !== 'begin' ? first : undefined,
        given: unmask(given) as Variables | undefined,
      },
      steps: [...steps.filter((...each) => !isIdleClock(...each)), ...endingOf(events)].map((step) =>
        step.kind === 'result'
          ? { ...step, input: { ...step.input, value: unmask(step.input.value) } }
          : step,
      ),
    },
    handovers,
  );
}
