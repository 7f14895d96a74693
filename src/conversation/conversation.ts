import type { CallEvent, CallInfo, Cue, Handover, Input, Prompt, Variables } from '../contracts/turn.js';
import { runEffect } from './effect.js';
import { stepWithFinally } from './follow-up.js';
import type { Snapshot } from './machine/memory.js';
import type { Runnable } from './runnable.js';
import { maskedText, visibleVariables } from './secrets.js';
import { type Effect, firstSnapshot, type Step, textOf } from './step.js';
import { announce, askSources, questionOf } from './taps.js';

export interface Turn {
  /** All that was said, as it is written. */
  readonly text: string;
  readonly done: boolean;
  readonly cues: readonly Cue[];
  /** What is being asked: answer with `speech`, `keys` or `silence`. */
  readonly prompt?: Prompt;
  /** What the host should carry out: answer with a `result`. */
  readonly handover?: Handover;
  readonly state: string;
  /** Secret ones are masked. */
  readonly variables: Variables;
  readonly outcome?: string;
  readonly events: readonly CallEvent[];
}

export interface Conversation {
  /** The first call opens the conversation; each later one answers the turn before. */
  next(input?: Input): Promise<Turn>;
}

export interface StartOptions {
  readonly variables?: object;
  /** What scripts read as `call.…`. The medium is `phone` by default. */
  readonly call?: Partial<CallInfo>;
  /** The clock, in milliseconds. */
  readonly now?: () => number;
}

/** Gives an effect's result in place of running it; undefined runs it. */
export type Canned = (effect: Effect, state: string, unheard: boolean) => Input | undefined;

/** A conversation that is held in memory. It begins in the script's own language, or in that of a catalogue. */
export function startConversation(
  flow: Runnable,
  options: StartOptions & { readonly language?: string; onStep?(step: Step, at: number): void } = {},
  canned?: Canned,
): Conversation {
  const { now = Date.now, language } = options;
  const call: CallInfo = { id: crypto.randomUUID(), medium: 'phone', direction: 'inbound', ...options.call };
  let snapshot: Snapshot = firstSnapshot(flow, options.variables);
  if (language) snapshot = { ...snapshot, memory: { ...snapshot.memory, language } };
  let startedAt: number | undefined;
  let last: Turn | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  async function take(given: Input | undefined): Promise<Turn> {
    if (last?.done) return { ...last, text: '', cues: [], events: [] };
    let input = given;
    if (!input && last?.prompt) {
      const message = textOf(
        last.cues.filter((cue) => cue.asking),
        maskedText,
      );
      input = await askSources(flow, questionOf(flow, call, last.state, last.prompt, message));
    }
    let cues: readonly Cue[] = [];
    let events: readonly CallEvent[] = [];
    for (;;) {
      const setting = { flow, call, now: now() };
      startedAt ??= setting.now;
      const seconds = Math.round((setting.now - startedAt) / 1000);
      const taken = await stepWithFinally(setting, snapshot, input ?? {}, seconds);
      const { wait } = taken;
      snapshot = taken.snapshot;
      options.onStep?.(taken, setting.now);
      cues = cues.concat(taken.cues);
      events = events.concat(taken.events);
      announce(flow, call, taken.events);
      if (wait.kind === 'effect') {
        input =
          canned?.(wait, snapshot.state, 'followUp' in snapshot.memory) ??
          (await runEffect(setting, snapshot, wait));
        continue;
      }
      last = {
        text: textOf(cues),
        done: wait.kind === 'end',
        cues,
        ...(wait.kind === 'prompt' && { prompt: wait }),
        ...(wait.kind === 'handover' && { handover: wait }),
        state: snapshot.state,
        variables: visibleVariables(snapshot.memory),
        outcome: snapshot.memory.outcome,
        events,
      };
      return last;
    }
  }

  return {
    next(input) {
      // A turn refers to the flow's own prompts and data. The caller gets a copy, which is safe to edit.
      const turn = queue.then(async () => structuredClone(await take(input)));
      queue = turn.catch(() => {});
      return turn;
    },
  };
}
