import { type Flow, recordsIn, textOf, type Widget, type Wire } from './flow.js';

/** The widgets that need a caller on the line. */
const VOICE =
  /^(say-play|gather-input|connect-|record-|enqueue-call|make-outgoing-call|capture-payments|fork-stream|add-twiml)/;
const MESSAGES = ['incomingMessage', 'incomingConversationMessage'];

export const needsCaller = ({ type }: Widget): boolean => VOICE.test(type);

/** The steps of a Liquid path: `a.b[0]['c']` has four. */
export const stepsOf = (path: string): string[] =>
  path
    .split(/[.[\]]/)
    .map((step) => step.trim().replace(/^(['"])(.*)\1$/, '$2'))
    .filter(Boolean);

/** The first three steps of each path in a template, which are enough to name a variable or a widget's result. */
export const pathsIn = (text: string): string[] =>
  [...text.matchAll(/\b(?:widgets|flow|trigger|contact)(?:\.\s*[\p{L}\p{N}_-]+|\[[^\]]{1,200}\])+/gu)].map(
    ([path]) => stepsOf(path).slice(0, 3).join('.'),
  );

function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

function add<Item>(lists: Map<string, Item[]>, key: string, item: Item): void {
  const list = lists.get(key) ?? [];
  lists.set(key, list);
  list.push(item);
}

/** What must be known of the whole flow before any widget is written. */
export class Survey {
  /** The trigger's wires that the script follows: one for calls, and one for texts. */
  readonly starts: { readonly call?: Wire; readonly text?: Wire };
  readonly reached: ReadonlySet<Widget>;
  readonly outbound: boolean;
  /** Who reads a path, by its first three steps. */
  readonly readers = new Map<string, Widget[]>();
  /** The widgets that are wired to a widget. */
  readonly sources = new Map<string, Widget[]>();
  /** All the values that a flow variable is given. */
  readonly values = new Map<string, string[]>();

  /** A subflow is given the survey of the flow that runs it. */
  constructor(
    readonly flow: Flow,
    parent?: Survey,
  ) {
    this.starts = parent ? { call: this.wired('incomingParent') } : this.ownStarts();
    this.reached = this.from(this.starts.call?.next, this.starts.text?.next);
    for (const widget of this.reached)
      for (const { next } of widget.wires) if (next) add(this.sources, next, widget);
    for (const widget of flow.widgets.values()) this.index(widget);
    const dials = [...this.reached].some(({ type }) => type.startsWith('make-outgoing-call'));
    this.outbound = parent?.outbound ?? (dials && this.starts.call?.event === 'incomingRequest');
  }

  private wired(...events: string[]): Wire | undefined {
    return events.flatMap((name) =>
      this.flow.trigger.wires.filter(({ event, next }) => next && event === name),
    )[0];
  }

  private ownStarts(): Survey['starts'] {
    const { trigger } = this.flow;
    if (trigger.type !== 'trigger')
      return { call: { event: 'incomingCall', next: trigger.name, conditions: [] } };
    const [call, text] = [this.wired('incomingCall'), this.wired(...MESSAGES)];
    const other = this.wired('incomingRequest', 'incomingParent');
    if (call || !other) return { call, text };
    return [...this.from(other.next)].some(needsCaller) ? { call: other, text } : { text: text ?? other };
  }

  /** These widgets, and all that their wires lead to. */
  from(...names: (string | undefined)[]): Set<Widget> {
    const named = (name: string | undefined) => (name !== undefined && this.flow.widgets.get(name)) || [];
    const found = new Set(names.flatMap(named));
    for (const { wires } of found)
      for (const widget of wires.flatMap(({ next }) => named(next))) found.add(widget);
    return found;
  }

  /** The widgets that read one of a widget's results. */
  readersOf({ name }: Widget, field: string): Widget[] {
    return (this.readers.get(`widgets.${name}.${field}`) ?? []).filter((reader) => this.reached.has(reader));
  }

  private index(widget: Widget): void {
    for (const path of stringsIn([widget.properties, widget.wires]).flatMap(pathsIn))
      add(this.readers, path, widget);
    if (widget.type !== 'set-variables') return;
    for (const { key, value } of recordsIn(widget.properties.variables))
      add(this.values, textOf(key), textOf(value));
  }

  /** Fills in the variables that only ever have one plain value, for places that take no lookup. */
  withConstants(text: string): string {
    return text.replace(/\{\{\s*flow\.variables\.([\w-]+)\s*\}\}/g, (lookup, name: string) => {
      const [value, other] = new Set(this.values.get(name));
      return value === undefined || other !== undefined || value.includes('{') ? lookup : value;
    });
  }
}
