import { createHash } from 'node:crypto';
import type { CarrierCall } from '../call.js';

/** A callee that the carrier knows how to play. */
export type Kind =
  'person' | 'opt-out' | 'machine' | 'fax' | 'busy' | 'no-answer' | 'bad-number' | 'screening';

/** A callee with a part of its own. It hangs up when `talk` settles. */
export interface ScriptedCallee {
  /** The verdict of machine detection, when that is on. Default `human`. */
  answeredBy?: string;
  /** How long the phone rings, in real time. Past the call's Timeout, nobody answers. */
  ringMs?: number;
  talk(call: CarrierCall): Promise<void>;
}

/** Who or what a placed call reaches. */
export type Callee = Kind | ScriptedCallee;

/** Chooses the callee. `nth` counts the calls to that number, from 1. */
export type Population = (to: string, nth: number) => Callee;

/** Something that goes wrong with a request to place a call, or with that call's status callbacks. */
export type Mishap =
  | 'blocked'
  | '429'
  | '500'
  | 'drop-after-accept'
  | 'drop-before-accept'
  | '500-after-accept'
  | 'lose-callbacks'
  | 'repeat-callbacks'
  | 'reorder-callbacks';

/** Chooses what goes wrong. `count` counts the carrier's valid create requests, from 1. */
export type Faults = (request: { to: string; count: number }) => Mishap | undefined;

/** Percentages. People are the rest. */
const SHARES: [Kind, number][] = [
  ['machine', 14],
  ['busy', 7],
  ['no-answer', 7],
  ['opt-out', 5],
  ['screening', 4],
  ['bad-number', 4],
  ['fax', 3],
];

/** A number from 0 up to 100 that depends on the text alone. */
function lot(text: string): number {
  return (createHash('sha256').update(text).digest().readUInt32BE() / 2 ** 32) * 100;
}

function kindAt(to: string): Kind {
  let rest = lot(to);
  for (const [kind, share] of SHARES) {
    rest -= share;
    if (rest < 0) return kind;
  }
  return 'person';
}

/** Mostly people. A number keeps its kind, but one that was busy or unanswered often answers later. */
export function usualPopulation(to: string, nth: number): Callee {
  const kind = kindAt(to);
  const away = kind === 'busy' || kind === 'no-answer';
  return away && nth > 1 && lot(`${to} call ${nth}`) < 70 ? 'person' : kind;
}

/** Refuses 3% of requests with 429, and drops the connection of 0.3% after accepting them. */
export const usualFaults: Faults = ({ to, count }) => {
  const drawn = lot(`${to} request ${count}`);
  if (drawn < 3) return '429';
  return drawn < 3.3 ? 'drop-after-accept' : undefined;
};
