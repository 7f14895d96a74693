import type { Value } from '../../language/value.js';

/** A response or a keyword that a prompt accepts. */
export interface Option {
  keys: readonly string[];
  phrases: readonly string[];
  /** Sentences that mean it. */
  examples?: readonly string[];
  keyword?: boolean;
}

/** Reads the free answer that a prompt asks for. Undefined is no valid value. */
export type ValueReader = (answer: { speech?: string; keys?: string }, setting: Setting) => Value;

/** What a prompt listens for. */
export interface Question {
  /** The prompt's own responses first, then keywords, innermost first. */
  options: readonly Option[];
  readValue?: ValueReader;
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
  /** `score` tells that the examples chose it, and how well they fit, from 0 to 1. */
  | { kind: 'option'; index: number; score?: number }
  /** The examples point to an option, but not surely enough to take it unasked. */
  | { kind: 'unsure'; index: number; score: number }
  | { kind: 'value'; value: Value }
  | { kind: 'repeat' }
  | { kind: 'nomatch' };
