import type { HookSet } from '../../contracts/hooks.js';
import type { CallInfo } from '../../contracts/turn.js';
import type { Answer, Step } from '../taken.js';
import type { Memory, Snapshot } from './memory.js';

const MOST = 20_000;

interface Rehearsed {
  readonly step: Step;
  /** All that the step left in the memory, but for the variables. */
  readonly changes: Partial<Memory>;
  /** The JSON of its events, less the opening bracket. */
  readonly tail: string;
}

/**
 * Most steps of a menu read nothing about the caller, so the machine takes them the same way in every call.
 * The result of such a step is kept, and given again to the next call that takes it.
 */
export class Rehearsals {
  private readonly known = new Map<string, Rehearsed>();

  constructor(private readonly hooks: HookSet) {}

  /** All that a step from a prompt or the start can depend on, unless it reads a value. Undefined when that is more. */
  keyOf(call: CallInfo, { state, memory, ended }: Snapshot, { event, screened }: Answer): string | undefined {
    const { speech, prompt } = this.hooks;
    const { misses, stack, entry = '', language = '', outcome = '' } = memory;
    if (speech.willSpeak.tapped || prompt.willAsk.tapped) return undefined;
    if (ended || screened || event.variables || misses || stack?.length) return undefined;
    return `${state}\n${event.type}\n${call.medium}\n${language}\n${entry}\n${outcome}`;
  }

  replay(key: string, { memory }: Snapshot, answer: Answer, turns: number): Step | undefined {
    const rehearsed = this.known.get(key);
    if (!rehearsed) return undefined;
    const { snapshot, cues, wait, events } = rehearsed.step;
    const { state, steps, ended } = snapshot;
    return {
      snapshot: { state, memory: Object.assign({}, memory, rehearsed.changes), turns, steps, ended },
      cues,
      wait,
      events: answer.events.concat(events),
      eventsJson: `${JSON.stringify(answer.events).slice(0, -1)}${answer.events.length && events.length ? ',' : ''}${rehearsed.tail}`,
    };
  }

  /** Keeps a step that read nothing, if it set nothing either and waits for no task. */
  keep(key: string, before: Snapshot, answer: Answer, step: Step): void {
    const { variables, secrets, loops: _loops, ...changes } = step.snapshot.memory;
    const { wait } = step;
    if (variables !== before.memory.variables || secrets !== before.memory.secrets) return;
    if (wait.kind !== 'prompt' && (wait.kind !== 'end' || wait.reason !== 'completed')) return;
    if (this.known.size >= MOST) this.known.clear();
    const snapshot = { ...step.snapshot, memory: { variables: {} } };
    const events = step.events.slice(answer.events.length);
    this.known.set(key, {
      changes,
      step: { ...step, snapshot, events },
      tail: JSON.stringify(events).slice(1),
    });
  }
}
