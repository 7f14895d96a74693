import { messageOf } from '../../contracts/logger.js';

export type Fields = Readonly<Record<string, unknown>>;

export interface Condition {
  readonly type: string;
  readonly subject: string;
  readonly value: string;
}

export interface Wire {
  readonly event: string;
  /** A widget's name. Without one, the call ends here. */
  readonly next?: string;
  readonly conditions: readonly Condition[];
}

export interface Widget {
  readonly name: string;
  readonly type: string;
  readonly properties: Fields;
  readonly wires: readonly Wire[];
}

export interface Flow {
  readonly title: string;
  /** Empty unless the export came from the REST API. */
  readonly sid: string;
  readonly trigger: Widget;
  readonly widgets: ReadonlyMap<string, Widget>;
}

const LARGEST = 10_000_000;
const MEND = 'In Studio, select the Trigger widget, choose "Show Flow JSON" and save all of it.';
const OLDER =
  "It is in Studio's older format (API v1). Open the flow in Studio and export it again, or fetch it from the v2 API.";

export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const recordsIn = (value: unknown): Fields[] => (Array.isArray(value) ? value.filter(isFields) : []);

export const textOf = (value: unknown): string =>
  typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value ?? '');

/** A property as text, which is empty when it is absent. */
export const setting = (widget: Widget, name: string): string => textOf(widget.properties[name]).trim();

export type Pair = readonly [key: string, value: string];

/** A list of keys and values, such as a request's parameters. */
export const pairsIn = (value: unknown): Pair[] =>
  (isFields(value) ? Object.entries(value) : recordsIn(value).map(({ key, value }) => [key, value])).map(
    ([key, given]) => [textOf(key), textOf(given)],
  );

export const nextOf = (widget: Widget, event: string): string | undefined =>
  widget.wires.find((wire) => wire.event === event)?.next;

/** Reads an export, bare or as the REST API and the CLI wrap it. Throws an error that names the cause. */
export function readFlow(text: string, warn: (message: string) => void): Flow {
  if (text.length > LARGEST) throw new Error('It is over 10 MB, which is more than a Studio flow can be.');
  const parsed = parseJson(text);
  const outer: unknown = Array.isArray(parsed) && parsed.length === 1 ? parsed[0] : parsed;
  const inner = isFields(outer) ? (outer.definition ?? outer.Definition ?? outer) : outer;
  const definition = typeof inner === 'string' ? parseJson(inner) : inner;
  if (!isFields(outer) || !isFields(definition) || !Array.isArray(definition.states)) {
    if (isFields(outer) && /^FW/.test(textOf(outer.sid)) && 'version' in outer) throw new Error(OLDER);
    throw new Error(`It is JSON, but not a Studio flow: it has no list of "states". ${MEND}`);
  }
  const states = recordsIn(definition.states);
  if (states.some((state) => state.type === 'InitialState' || recordsIn(state.transitions).some(isOlder)))
    throw new Error(OLDER);

  const widgets = new Map<string, Widget>();
  for (const [index, widget] of definition.states.map(widgetOf).entries()) {
    const name = widgets.has(widget.name) ? `${widget.name} (${index + 1})` : widget.name;
    if (name !== widget.name) warn(`${widget.name}: Two widgets have this name. Wires lead to the first.`);
    widgets.set(name, { ...widget, name });
  }
  const trigger =
    widgets.get(textOf(definition.initial_state)) ??
    [...widgets.values()].find(({ type }) => type === 'trigger');
  if (!trigger) throw new Error(`It is not a whole Studio flow: it has no Trigger widget. ${MEND}`);
  return {
    title: textOf(outer.friendly_name ?? outer.friendlyName ?? definition.description),
    sid: textOf(outer.sid),
    trigger,
    widgets,
  };
}

const isOlder = (transition: Fields): boolean => 'widgetId' in transition;

function parseJson(text: string): unknown {
  if (!text.trim()) throw new Error(`It is empty. ${MEND}`);
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (cause) {
    throw new Error(`It is not valid JSON (${messageOf(cause).replace(/\s+/g, ' ')}). ${MEND}`, { cause });
  }
}

function widgetOf(state: unknown, index: number): Widget {
  if (!isFields(state) || typeof state.name !== 'string' || typeof state.type !== 'string')
    throw new Error(`It is not a Studio flow: state ${index + 1} lacks a "name" or a "type". ${MEND}`);
  const properties = isFields(state.properties) ? state.properties : {};
  const wires = recordsIn(state.transitions).map(({ event, next, conditions }) => ({
    event: textOf(event),
    next: textOf(next) || undefined,
    conditions: recordsIn(conditions).map(({ type, value, arguments: subjects }) => ({
      type: textOf(type),
      subject: textOf((Array.isArray(subjects) ? subjects[0] : undefined) ?? properties.input).trim(),
      value: textOf(value).trim(),
    })),
  }));
  return { name: state.name, type: state.type, properties, wires };
}
