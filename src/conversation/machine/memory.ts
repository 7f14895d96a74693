import type { Field, Miss } from '../../contracts/definition.js';
import type { End, Variables } from '../../contracts/turn.js';
import { toValue, type Value } from '../../language/value.js';

/** The machine's context. It is plain JSON, and is stored between turns. */
export interface Memory {
  readonly variables: Variables;
  /** The detours in progress, innermost last, each with the loops as they stood when it began. */
  readonly stack?: readonly {
    readonly section: string;
    readonly from: number;
    readonly loops?: Memory['loops'];
  }[];
  /** How often each prompt has gone unanswered since it was first asked. */
  readonly misses?: Readonly<Record<string, Readonly<Partial<Record<Miss | 'hold', number>>> | undefined>>;
  /** The next index of each loop. */
  readonly loops?: Readonly<Record<string, number>>;
  /** For each `choose` the indexes of the items that the caller may mean. */
  readonly shortlists?: Readonly<Record<string, readonly number[] | undefined>>;
  /** The last questions, for `back`. */
  readonly history?: readonly Asked[];
  /** How far each form's prompts have got. One that is `kept` was settled before a correction. A time is `AROUND`. */
  readonly forms?: Readonly<
    Record<string, Readonly<Record<string, Field['is'] | 'kept' | `${number}:${number}` | undefined>>>
  >;
  /** What the sentence that is being clarified holds for the forms that it may lead into. */
  readonly leading?: Readonly<Record<string, Variables>>;
  readonly language?: string;
  readonly outcome?: string;
  readonly rejected?: true;
  /** The way in that took the call out of the normal order, if one did. */
  readonly entry?: string;
  /** Who has been heard on an outbound call. */
  readonly listener?: 'screening' | 'person';
  /** This is an unheard run, such as `finally`. Scripts read its facts as `call.outcome` and `call.seconds`. */
  readonly followUp?: { readonly id: string; readonly outcome?: string; readonly seconds: number };
  /** The variables that hold or derive from secret answers, and those answers. */
  readonly secrets?: { readonly names: readonly string[]; readonly values: readonly string[] };
}

/** A question that `back` can return to. */
export interface Asked {
  /** The state that asks it, and its place in the script, which its confirmation shares. */
  readonly state: string;
  readonly place: string;
  /** The memory as it was then, but for the variables and for what `back` leaves alone. */
  readonly was: Partial<Memory>;
  readonly secretNames?: readonly string[];
  /** The variables that have been set since, each with its earlier value if it had one. */
  readonly changed: readonly (readonly [name: string, value?: Value])[];
  /** The caller is at a confirmation or a "Did you mean" of this question. */
  readonly following?: true;
  /** An effect has run since, so it can be asked again but nothing can be undone. */
  readonly final?: true;
}

/** A conversation between two steps. */
/** A reply is in its variable until that changes. Only then is it copied, so most calls store nothing twice. */
export interface Replies {
  /** The variables that still hold the reply that they were given. */
  readonly intact: readonly string[];
  /** The others, oldest first. One that was secret or did not fit has no value. */
  readonly replaced?: readonly { readonly name: string; readonly value?: Value }[];
}

export interface Snapshot {
  readonly state: string;
  readonly memory: Memory;
  /** How often the caller has been waited for. */
  readonly turns: number;
  /** Steps taken since then. */
  readonly steps: number;
  /** The caller has just asked for time. */
  readonly holding?: true;
  /** What requests and actions gave, so that the call can be written as a test. */
  readonly replies?: Replies;
  /** In a trial, how far the script's clock is ahead of the real one, in milliseconds. */
  readonly clockShift?: number;
  readonly ended?: End['reason'];
}

/** Variables from outside, as plain data under the lower-case names that scripts find them by. */
export function toVariables(given: object | undefined): Variables {
  return Object.fromEntries(
    Object.entries(given ?? {}).map(([name, value]) => [name.toLowerCase(), toValue(value)]),
  );
}
