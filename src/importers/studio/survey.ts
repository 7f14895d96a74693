import { type Flow, recordsIn, textOf, type Widget } from './flow.js';

const VOICE = /^(say-play|gather-input-on-call|connect-call-to|record-|enqueue-call|make-outgoing-call)/;
const STARTS = [
  'incomingCall',
  'incomingRequest',
  'incomingParent',
  'incomingMessage',
  'incomingConversationMessage',
];

/** The steps of a Liquid path: `a.b[0]['c']` has four. */
export const stepsOf = (path: string): string[] =>
  path
    .split(/[.[\]]/)
    .map((step) => step.trim().replace(/^(['"])(.*)\1$/, '$2'))
    .filter(Boolean);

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
  /** The trigger's event that the script follows, and where it leads. */
  readonly start: { readonly event?: string; readonly next?: string };
  readonly reached = new Set<Widget>();
  /** A call, as opposed to an exchange of messages. */
  readonly spoken: boolean;
  readonly outbound: boolean;
  /** Who reads a path, by its first three steps. */
  readonly readers = new Map<string, Widget[]>();
  /** The widgets that are wired to a widget. */
  readonly sources = new Map<string, Widget[]>();
  /** All the values that a flow variable is given. */
  readonly values = new Map<string, string[]>();

  constructor(readonly flow: Flow) {
    const { trigger, widgets } = flow;
    const starts = STARTS.flatMap((name) =>
      trigger.wires.filter(({ event, next }) => next && event === name),
    );
    this.start =
      trigger.type === 'trigger' ? (starts[0] ?? {}) : { event: 'incomingCall', next: trigger.name };
    const reach = (name: string | undefined): void => {
      const widget = name === undefined ? undefined : widgets.get(name);
      if (widget) this.reached.add(widget);
    };
    reach(this.start.next);
    for (const widget of this.reached) {
      for (const { next } of widget.wires) {
        reach(next);
        if (next) add(this.sources, next, widget);
      }
    }
    for (const widget of widgets.values()) this.index(widget);
    const types = [...this.reached].map(({ type }) => type);
    const inbound = this.start.event === 'incomingCall';
    this.spoken = inbound || types.some((type) => VOICE.test(type));
    this.outbound = !inbound && types.some((type) => type.startsWith('make-outgoing-call'));
  }

  private index(widget: Widget): void {
    for (const text of stringsIn([widget.properties, widget.wires])) {
      for (const [path] of text.matchAll(/\b(?:widgets|flow)(?:\.\s*[\p{L}\p{N}_-]+|\[[^\]]{1,200}\])+/gu))
        add(this.readers, stepsOf(path).slice(0, 3).join('.'), widget);
    }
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
