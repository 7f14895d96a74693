import { createHash } from 'node:crypto';
import type { CallEvent, Cue } from '../contracts/turn.js';
import type { Runnable } from '../conversation/runnable.js';
import { writtenText } from '../conversation/secrets.js';
import { MESSAGES } from '../conversation/speech/messages.js';
import type { ShapeRow } from '../store/tables.js';
import { Recent } from './recent.js';

const REMEMBERED = 2000;
/** The shapes that are kept for turns that begin and end alike. */
const MOST_VARIANTS = 16;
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
  /** Its events and its reply, with a null in each hole. */
  readonly template: { readonly events: readonly Fields[]; readonly reply: Fields };
}

type Fields = Readonly<Record<string, unknown>>;

interface Reply {
  readonly cues: readonly Cue[];
  readonly wait: object;
  readonly optOutKey?: string;
}

/** A turn as it is stored: `events` is JSON, and `reply` starts with the id of the shape. */
interface Divided {
  readonly shape: Shape;
  readonly events: string;
  readonly reply: unknown[];
}

/** Whether something fits a template. `fill` is given what stands in each hole, in order. */
function fits(template: Fields, actual: Fields, fill: (name: string, value: unknown) => void): boolean {
  if (Array.isArray(template) !== Array.isArray(actual)) return false;
  for (const name in actual) if (template[name] === undefined && actual[name] !== undefined) return false;
  for (const name in template) {
    const [shared, value] = [template[name], actual[name]];
    if (shared === null && value !== undefined) fill(name, value);
    else if (shared === value) continue;
    else if (!shared || !value || typeof shared !== 'object' || typeof value !== 'object') return false;
    else if (!fits(shared as Fields, value as Fields, fill)) return false;
  }
  return true;
}

/** An event's own values keep their names, so that the database can search them. One that has none is a 0. */
function divideBy(shape: Shape, events: readonly object[], reply: object): Divided | undefined {
  const { template } = shape;
  const own: (Record<string, unknown> | 0)[] = [];
  let index = 0;
  const fillEvent = (name: string, value: unknown): void => {
    while (own.length <= index) own.push(0);
    own[index] ||= {};
    (own[index] as Record<string, unknown>)[name] = value;
  };
  if (template.events.length !== events.length) return undefined;
  for (; index < events.length; index++)
    if (!fits(template.events[index] as Fields, events[index] as Fields, fillEvent)) return undefined;
  const values: unknown[] = [shape.id];
  if (!fits(template.reply, reply as Fields, (_name, value) => values.push(value))) return undefined;
  return { shape, events: JSON.stringify(own), reply: values };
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
  // A message or a translation is said in the pieces between its placeholders.
  if (typeof part === 'string') for (const piece of [part, ...part.split(/\{[^{}]*\}/)]) found.add(piece);
  else if (typeof part === 'object' && part)
    for (const inner of Object.values(part)) addStrings(inner, found);
  return found;
}

/**
 * Divides the turns of one version of a flow into a shape, which is stored once, and each call's own values. A shape
 * is never erased, so a text goes into it only if it stands in the script itself.
 */
export class Shapes {
  private readonly known = new Recent<Shape[]>(REMEMBERED);
  private readonly scripted: ReadonlySet<string>;

  constructor(
    { definition: { states, meta } }: Runnable,
    private readonly version: string,
  ) {
    this.scripted = addStrings([states, meta.scopes, meta.catalogues, MESSAGES], new Set([' ']));
  }

  /** `fixed` says that the reply's wait is the same for every call. */
  divide(all: readonly CallEvent[], reply: Reply, fixed: boolean): Divided {
    const events = withoutRounds(all);
    const key = `${events.length} ${events[0]?.line} ${events.at(-1)?.line}`;
    const variants = this.known.get(key) ?? [];
    for (const shape of variants) {
      const divided = divideBy(shape, events, reply);
      if (divided) return divided;
    }
    const shape = this.make(events, reply, fixed);
    this.known.set(key, [shape, ...variants.slice(0, MOST_VARIANTS - 1)]);
    return divideBy(shape, events, reply) as Divided;
  }

  private make(events: readonly CallEvent[], { cues, wait, optOutKey }: Reply, fixed: boolean): Shape {
    const template = {
      events: events.map((event) => this.eventShape(event, cues)),
      reply: { cues: this.shapeOf(cues), wait: fixed ? wait : this.shapeOf(wait), optOutKey },
    };
    const texts = { events: JSON.stringify(template.events), reply: JSON.stringify(template.reply) };
    // Every process gives a shape the same id. It has 53 bits, the most that a number holds.
    const hash = createHash('sha256').update(this.version + texts.events + texts.reply);
    const id = Number(hash.digest().readBigUInt64BE() >> 11n);
    return { id, version: this.version, ...texts, template, stored: false };
  }

  private eventShape(event: CallEvent, cues: readonly Cue[]): Fields {
    const isShared = (name: string, value: unknown): boolean =>
      value === undefined ||
      NAMES.has(name) ||
      (typeof value === 'string' && !ANSWERS.has(name) && this.isScripted(value, cues));
    return Object.fromEntries(
      Object.entries(event).map(([name, value]) => [name, isShared(name, value) ? value : null]),
    );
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

  /** A copy with a null in place of each value that is not the script's. */
  private shapeOf(part: unknown, hidden = false): unknown {
    if (part === undefined || typeof part === 'boolean') return part;
    if (typeof part !== 'object' || !part) return !hidden && this.scripted.has(part as string) ? part : null;
    // JSON would turn a gap in a list into a null, which is a hole.
    if (Array.isArray(part)) return part.includes(undefined) ? null : part.map((item) => this.shapeOf(item));
    // A value that happens to be a word of the script is the call's own too: it may be a secret.
    const isValue = 'value' in part || 'secret' in part;
    const fields = Object.entries(part).map(([name, inner]) => [
      name,
      NAMES.has(name) && typeof inner !== 'object' ? inner : this.shapeOf(inner, isValue),
    ]);
    return Object.fromEntries(fields);
  }
}
