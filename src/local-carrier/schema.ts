import { Fault } from './fault.js';
import { webUrl } from './identifiers.js';
import { childrenOf, type Tag, textOf } from './xml.js';

/** Twilio's code for TwiML that breaks its schema. */
export const SCHEMA_VIOLATION = 12200;

/** What an attribute may hold. */
export interface Value {
  /** Completes "must be …". */
  expected: string;
  accepts(value: string): boolean;
  code?: number;
}

/** What an element may hold. */
export interface Shape {
  attributes?: Record<string, Value>;
  children?: Record<string, Shape>;
  text?: boolean;
  /** Throws a Fault for what the fields above cannot express. */
  check?(tag: Tag): void;
}

export function matching(pattern: RegExp, expected: string, code?: number): Value {
  return { expected, code, accepts: (value) => pattern.test(value) };
}

export function oneOf(...values: string[]): Value {
  return { expected: `one of ${values.join(', ')}`, accepts: (value) => values.includes(value) };
}

export function whole(least: number, most = Number.POSITIVE_INFINITY, code?: number): Value {
  return {
    expected: `a whole number from ${least}${Number.isFinite(most) ? ` to ${most}` : ''}`,
    code,
    accepts: (value) => /^\d+$/.test(value) && Number(value) >= least && Number(value) <= most,
  };
}

export const anyText: Value = { expected: 'text', accepts: () => true };
export const flag: Value = oneOf('true', 'false');
export const method: Value = oneOf('GET', 'POST');
export const languageTag: Value = matching(/^[a-z]{2,3}(-[A-Za-z\d]{2,4}){0,2}$/, 'a language such as en-US');
export const address: Value = {
  expected: 'an http or https URL, or a relative one',
  code: 11100,
  accepts: (value) => value.trim() !== '' && webUrl(value, new URL('http://localhost')) !== undefined,
};

/** The attributes that Dial and Record share. */
export const recordingAttributes: Record<string, Value> = {
  recordingStatusCallback: address,
  recordingStatusCallbackMethod: method,
  recordingStatusCallbackEvent: matching(
    /^((in-progress|completed|absent)( |$))+$/,
    'any of in-progress, completed, absent',
  ),
  trim: oneOf('trim-silence', 'do-not-trim'),
};

/** Throws unless a value is acceptable; `what` names its place. */
export function checkValue(what: string, value: string, rule: Value): void {
  if (rule.accepts(value)) return;
  const quoted = JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  throw new Fault(rule.code ?? SCHEMA_VIOLATION, `${what} must be ${rule.expected}, not ${quoted}.`);
}

/** The one element inside a tag. Throws when it holds more, or none. */
export function onlyChild(tag: Tag): Tag {
  const [child, ...others] = childrenOf(tag);
  if (child && others.length === 0) return child;
  throw new Fault(SCHEMA_VIOLATION, `<${tag.name}> must hold exactly one element.`);
}

function allowed<T>(table: Record<string, T>, name: string, refusal: string): T {
  const entry = Object.hasOwn(table, name) ? table[name] : undefined;
  if (entry) return entry;
  throw new Fault(SCHEMA_VIOLATION, `${refusal} It takes ${Object.keys(table).join(', ') || 'none'}.`);
}

/** Throws the first violation in a tag or anything inside it. */
export function validate(tag: Tag, shape: Shape): void {
  for (const [name, value = ''] of Object.entries(tag.attributes)) {
    const rule = allowed(shape.attributes ?? {}, name, `<${tag.name}> has no attribute "${name}".`);
    checkValue(`<${tag.name}> ${name}`, value, rule);
  }
  if (!shape.text && textOf(tag)) throw new Fault(SCHEMA_VIOLATION, `<${tag.name}> cannot hold text.`);
  for (const child of childrenOf(tag)) {
    validate(child, allowed(shape.children ?? {}, child.name, `<${tag.name}> cannot hold <${child.name}>.`));
  }
  shape.check?.(tag);
}
