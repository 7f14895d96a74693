import type { Input, Variables } from '../contracts/turn.js';
import type { Value } from '../language/value.js';

/** How a call begins. */
export interface Setup {
  /** A date and time, in the script's time zone unless it has an offset. */
  readonly clock?: string;
  readonly from?: string;
  readonly to?: string;
  readonly medium?: string;
  /** One of the flow's other ways in, such as `voicemail`. */
  readonly start?: string;
  readonly given?: Variables;
}

/** How a request, an action or a handover goes. */
export interface Result {
  readonly kind: 'result';
  /** The element's tag. */
  readonly tag: string;
  /** A request's or an action's name, or a handover's target. Without one it fits any. */
  readonly name?: string;
  /** A request's reply, or the variables that an action sets, are its `value`. */
  readonly input: Input;
}

/** One line of a test. */
export type Step = { readonly line?: number } & (
  | {
      readonly kind: 'hear' | 'never' | 'texted' | 'whisper' | 'outcome' | 'note' | 'clock';
      readonly text: string;
    }
  | { readonly kind: 'caller'; readonly input: Input }
  | { readonly kind: 'variable'; readonly name: string; readonly value: Value }
  | { readonly kind: 'end' }
  | Result
);

/** One call. */
export interface Test {
  readonly name: string;
  readonly line?: number;
  readonly setup: Setup;
  readonly steps: readonly Step[];
}

/** The content of a `.test` file. */
export interface Transcript {
  /** The script's path from the file, when the file's name does not tell it. */
  readonly script?: string;
  readonly tests: readonly Test[];
}

/** A line of a script. */
export interface ScriptLine {
  readonly file: string;
  readonly line: number;
}

export const EFFECTS: readonly string[] = ['request', 'action'];

/** Whether a step is a later `Clock` that no answer or result follows, so that the script would not notice it there. */
export function isIdleClock({ kind }: Step, index: number, steps: readonly Step[]): boolean {
  if (kind !== 'clock') return false;
  const next = steps.slice(index + 1).find((step) => step.kind !== 'note');
  return next?.kind !== 'caller' && next?.kind !== 'result';
}
