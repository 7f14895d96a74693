import { toValue, type Value } from '../language/value.js';
import { isPromise } from './deadline.js';
import type { Attributes, Collect } from './definition.js';
import type { Input } from './turn.js';

/** How a value is asked for. */
export interface Asked {
  /** A tag such as `en-US`. */
  readonly language: string;
  /** The attributes in force at the `collect`, as they were written. */
  readonly attributes: Attributes;
  /** The words of the prompt, as the script has them. */
  readonly question?: string;
}

/** What a caller gave. One of `speech` and `keys` is empty; typed text is `speech`. */
export interface Answer extends Asked {
  readonly speech: string;
  /** Without the `#` that ended them. */
  readonly keys: string;
  /** The conversation's clock, in milliseconds. */
  readonly now: number;
  /** An IANA name; UTC when absent. */
  readonly timezone?: string;
  /** The value that the caller is correcting, if there is one. */
  readonly previous?: Value;
}

/** The kinds of value that can be told apart in a sentence. */
export type Shape = 'date' | 'time' | 'number' | 'money' | 'name';

/** A kind of value that `collect` can ask for. Channels, checks and tests all read this one declaration. */
export interface AnswerType {
  readonly description?: string;
  /** Gives the value, or undefined to ask again. It cannot wait; if it throws, that is logged as a no match. */
  read(answer: Answer): unknown;
  /** Loads what `read` needs for a language, before any caller waits for it. It may be called again. */
  load?(language: string): unknown;
  /** In a form, `read` is given the words that look like this. Without it, it gets those that no other value took. */
  readonly shape?: Shape;
  /** How `confirm` says a value back: a kind of `say-as`, or a function. By default, as it stands. */
  readonly readBack?:
    | string
    | ((value: string, asked: Asked) => string | { readonly text: string; readonly spoken?: string });
  /** Words that the recogniser should expect. */
  readonly hints?: PerPrompt<readonly string[]>;
  /** Callers pause within such an answer, so the recogniser should not stop at the first gap. */
  readonly pauses?: boolean;
  /** How many keys complete an answer. Without it, `#` or a silence does. */
  readonly keyCount?: PerPrompt<number | undefined>;
  /** The keyboard that a web page offers: a value of HTML's `inputmode`. */
  readonly inputMode?: string;
  /** The attributes that it takes on its `collect` or the prompt. `validate` throws what is wrong. */
  readonly attributes?: Readonly<
    Record<string, { readonly description?: string; validate?(value: string, all: Attributes): unknown }>
  >;
  /** Answers that it takes, likeliest first: for generated tests, and in place of a secret in recorded ones. */
  readonly sample?: PerPrompt<string | readonly string[]>;
  /** The ways to give a sample. By default it is keyed if it can be, and said. */
  inputs?(sample: string, asked: Asked): Input[];
}

type PerPrompt<T> = T | ((asked: Asked) => T);

/** A part of a declaration, which may depend on the prompt. */
export const partOf = <T>(part: PerPrompt<T>, asked: Asked): T =>
  typeof part === 'function' ? (part as (asked: Asked) => T)(asked) : part;

/** What a type is told of a `collect`. `inherited` are the attributes of its scope. */
export function askedBy(
  { length, min, max, attributes }: Omit<Collect, 'event' | 'name' | 'at'>,
  language: string,
  inherited: Attributes = {},
): Asked {
  const own = {
    ...(length && { length: length.min === length.max ? `${length.min}` : `${length.min}-${length.max}` }),
    ...(min && { min }),
    ...(max && { max }),
  };
  return { language, attributes: { ...inherited, ...attributes, ...own } };
}

/** A type's reading of an answer, as plain data. It throws what the type throws. */
export function readWith(type: AnswerType, answer: Answer): Value {
  const value = type.read(answer);
  if (isPromise(value)) {
    Promise.resolve(value).catch(() => {});
    throw new Error('read() gave a promise, but it cannot wait. Look the value up with an action afterwards');
  }
  return value === '' ? undefined : toValue(value);
}

/** The ways in which a caller might give a sample: by keys, then by speech. */
export function inputsOf(type: AnswerType | undefined, sample: string, asked: Asked): Input[] {
  const usual = [...(/^[\d*]+$/.test(sample) ? [{ keys: sample }] : []), { speech: sample }];
  return type?.inputs?.(sample, asked) ?? usual;
}

export const samplesOf = (type: AnswerType | undefined, asked: Asked): string[] =>
  [partOf(type?.sample, asked) ?? []].flat().map(String);
