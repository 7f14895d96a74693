import type { Miss } from '../../contracts/definition.js';
import type { End, Variables } from '../../contracts/turn.js';
import { toValue } from '../../language/value.js';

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
  readonly misses?: Readonly<Record<string, Readonly<Partial<Record<Miss, number>>> | undefined>>;
  /** The next index of each loop. */
  readonly loops?: Readonly<Record<string, number>>;
  readonly language?: string;
  readonly outcome?: string;
  /** The way in that took the call out of the normal order, if one did. */
  readonly entry?: string;
  /** This is an unheard run, such as `finally`. Scripts read its facts as `call.outcome` and `call.seconds`. */
  readonly followUp?: { readonly id: string; readonly outcome?: string; readonly seconds: number };
  /** The variables that hold or derive from secret answers, and those answers. */
  readonly secrets?: { readonly names: readonly string[]; readonly values: readonly string[] };
}

/** A conversation between two steps. */
export interface Snapshot {
  readonly state: string;
  readonly memory: Memory;
  /** How often the caller has been waited for. */
  readonly turns: number;
  /** Steps taken since then. */
  readonly steps: number;
  readonly ended?: End['reason'];
}

/** Variables from outside, as plain data under the lower-case names that scripts find them by. */
export function toVariables(given: object | undefined): Variables {
  return Object.fromEntries(
    Object.entries(given ?? {}).map(([name, value]) => [name.toLowerCase(), toValue(value)]),
  );
}
