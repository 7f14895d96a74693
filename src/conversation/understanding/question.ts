/** A response or a keyword that a prompt accepts. */
export interface Option {
  keys: readonly string[];
  phrases: readonly string[];
  keyword?: boolean;
}

/** The free answer that a prompt asks for. */
export interface Collect {
  type: 'digits' | 'number' | 'money' | 'date' | 'time' | 'phone' | 'text';
  length?: { min: number; max: number };
  /** A canonical value; for dates also `today`. */
  min?: string;
  max?: string;
}

/** What a prompt listens for. */
export interface Question {
  /** The prompt's own responses first, then keywords, innermost first. */
  options: readonly Option[];
  collect?: Collect;
}

/** Where and when an answer is given. */
export interface Setting {
  language: string;
  /** An IANA name; UTC when absent. */
  timezone?: string;
  /** Milliseconds since the epoch. */
  now: number;
}

/** What an answer meant. */
export type Understood =
  | { kind: 'option'; index: number }
  | { kind: 'value'; value: string | number }
  | { kind: 'repeat' }
  | { kind: 'nomatch' };
