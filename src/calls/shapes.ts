import { createHash } from 'node:crypto';
import type { CallEvent, Cue } from '../contracts/turn.js';
import type { Runnable } from '../conversation/runnable.js';
import { writtenText } from '../conversation/secrets.js';
import { MESSAGES } from '../conversation/speech/messages.js';
import type { ShapeRow } from '../store/tables.js';
import { Recent } from './recent.js';

const REMEMBERED = 2000;
/** How often a transition is listed in a row of steps in which nothing else happens. The rest are counted. */
const ROUNDS_LISTED = 10;

/** Fields that hold only the script's own names, or ours. */
const NAMES = new Set(
  'type kind state to event name result reason by meant file line language input timeout emphasis interpretAs'.split(
    ' ',
  ),
);
/** Fields that differ from call to call, even when the script has the same words. */
const ANSWERS = new Set(['speech', 'keys', 'value']);

export interface Shape extends ShapeRow {
  /** This process has seen it committed. */
  stored: boolean;
}

/** Keeps a silent loop from filling the store: past its first rounds, a transition only counts its `repeats`. */
export function withoutRounds(events: readonly CallEvent[]): readonly CallEvent[] {
  if (events.length <= 2 * ROUNDS_LISTED) return events;
  const kept: CallEvent[] = [];
  const taken = new Map<string, { times: number; last: number }>();
  for (const event of events) {
    if (event.type !== 'transition') {
      if (event.type !== 'outcome') taken.clear();
      kept.push(event);
      continue;
    }
    const way = `${event.state}\n${event.to}\n${event.event}`;
    const { times, last } = taken.get(way) ?? { times: 0, last: 0 };
    if (times < ROUNDS_LISTED) kept.push(event);
    else kept[last] = { ...event, repeats: times + 1 - ROUNDS_LISTED };
    taken.set(way, { times: times + 1, last: times < ROUNDS_LISTED ? kept.length - 1 : last });
  }
  return kept;
}

function addStrings(part: unknown, found: Set<string>): Set<string> {
  if (typeof part === 'string') found.add(part);
  else if (typeof part === 'object' && part)
    for (const inner of Object.values(part)) addStrings(inner, found);
  return found;
}

/**
 * Divides the turns of one version of a flow into a shape, which is stored once, and each call's own values. A shape
 * is never erased, so a text goes into it only if it stands in the script itself.
 */
export class Shapes {
  private readonly known = new Recent<Shape>(REMEMBERED);
  private readonly scripted: ReadonlySet<string>;

  constructor(
    { definition: { states, meta } }: Runnable,
    private readonly version: string,
  ) {
    this.scripted = addStrings([states, meta.scopes, meta.catalogues, MESSAGES], new Set([' ']));
  }

  /** `fixed` says that the reply's wait is the same for every call. */
  divide(
    events: readonly CallEvent[],
    { cues, wait, optOutKey }: { cues: readonly Cue[]; wait: object; optOutKey?: string },
    fixed: boolean,
  ): { shape: Shape; events: string; reply: unknown[] } {
    const ownEvents: (object | 0)[] = [];
    const sharedEvents = withoutRounds(events).map((event) => this.eventShape(event, cues, ownEvents));
    const reply: unknown[] = [0];
    const sharedReply = {
      cues: this.shapeOf(cues, reply),
      wait: fixed ? wait : this.shapeOf(wait, reply),
      optOutKey,
    };
    const shape = this.find(JSON.stringify(sharedEvents), JSON.stringify(sharedReply));
    reply[0] = shape.id;
    while (ownEvents.at(-1) === 0) ownEvents.pop();
    return { shape, events: JSON.stringify(ownEvents), reply };
  }

  private find(events: string, reply: string): Shape {
    const text = events + reply;
    const known = this.known.get(text);
    if (known) return known;
    // Every process gives a shape the same id. It has 53 bits, the most that a number holds.
    const id = Number(
      createHash('sha256').update(this.version).update(text).digest().readBigUInt64BE() >> 11n,
    );
    const shape = { id, version: this.version, events, reply, stored: false };
    this.known.set(text, shape);
    return shape;
  }

  /** An event's own values keep their names, so that the database can search them. It has 0 when it has none. */
  private eventShape(event: CallEvent, cues: readonly Cue[], values: (object | 0)[]): object {
    let shape = event as unknown as Record<string, unknown>;
    let own: Record<string, unknown> | undefined;
    for (const name in event) {
      const value = shape[name];
      if (value === undefined || NAMES.has(name)) continue;
      if (typeof value === 'string' && !ANSWERS.has(name) && this.isScripted(value, cues)) continue;
      if (!own) [shape, own] = [{ ...event }, {}];
      own[name] = value;
      shape[name] = null;
    }
    values.push(own ?? 0);
    return shape;
  }

  /** An utterance may be joined from several pieces of the script. */
  private isScripted(text: string, cues: readonly Cue[]): boolean {
    if (this.scripted.has(text)) return true;
    return cues.some(
      (cue) =>
        cue.type === 'speech' &&
        cue.runs.every((run) => !run.value && this.scripted.has(run.text)) &&
        writtenText(cue.runs) === text,
    );
  }

  /** A copy with a null in place of each value, and those values in order. */
  private shapeOf(part: unknown, values: unknown[], hidden = false): unknown {
    if (part === undefined || typeof part === 'boolean') return part;
    if (Array.isArray(part)) return part.map((item) => this.shapeOf(item ?? null, values));
    if (typeof part === 'object' && part) {
      const shape: Record<string, unknown> = {};
      // A value that happens to be a word of the script is the call's own too: it may be a secret.
      const isValue = 'value' in part || 'secret' in part;
      for (const name in part) {
        const inner = part[name as keyof typeof part];
        shape[name] =
          NAMES.has(name) && typeof inner !== 'object' ? inner : this.shapeOf(inner, values, isValue);
      }
      return shape;
    }
    if (typeof part === 'string' && !hidden && this.scripted.has(part)) return part;
    values.push(part);
    return null;
  }
}
