import type { Scope } from '../../compiler/scope.js';
import { keyOf, type Place } from '../../language/tree.js';
import type { Gate, Privacy } from '../privacy/privacy.js';
import type { Strength } from '../privacy/reach.js';

export interface Screening {
  readonly privacy?: Privacy;
  /** What lies behind a gate of at least this strength is left out. Without it nothing is. */
  readonly least?: Strength;
  /** Conditions that only a call can work out are left out too. */
  readonly timeless?: boolean;
}

/** Keeps what is private out of one rendering, and remembers what it met. */
export class Screen {
  /** The gates that have words behind them, by their places. */
  readonly met = new Map<string, Gate>();
  /** How often words have been left out. */
  dropped = 0;
  /** The imported data that the words show. */
  readonly shown = new Set<string>();
  /** No words are kept for now. */
  private muted = false;
  /** No reader sees the words in hand, so nobody needs to be told about them. */
  private unseen = false;

  constructor(
    readonly screening: Screening,
    private readonly scope: () => Scope,
  ) {}

  withholds(gate: Gate | undefined): boolean {
    const { least } = this.screening;
    return gate !== undefined && least !== undefined && gate.strength >= least;
  }

  /** Whether the step or block at a place is left out. */
  hidesStep(at?: Place): boolean {
    return this.withholds(this.screening.privacy?.at(this.places(at), 'start'));
  }

  /** Whether words at a place are left out. */
  hidesWords(at: Place): boolean {
    const gate = this.screening.privacy?.at(this.places(at), 'words');
    const hidden = this.muted || this.withholds(gate);
    if (gate) this.meet(gate);
    if (hidden && !this.unseen) this.dropped++;
    return hidden;
  }

  meet(gate: Gate): void {
    if (!this.unseen) this.met.set(`${keyOf(gate.at)} ${gate.strength}`, gate);
  }

  show(data: Iterable<string>): void {
    if (!this.unseen && !this.muted) for (const name of data) this.shown.add(name);
  }

  /** Renders with no words kept. */
  mute(render: () => void): void {
    const { muted } = this;
    this.muted = true;
    render();
    this.muted = muted;
  }

  /** Renders what only a proof-reader sees. */
  aside<T>(render: () => T): T {
    const { unseen } = this;
    this.unseen = this.screening.least !== undefined;
    const result = render();
    this.unseen = unseen;
    return result;
  }

  private *places(at: Place | undefined): Generator<Place> {
    if (at) yield at;
    for (let scope: Scope | undefined = this.scope(); scope; scope = scope.outer) yield scope.element.at;
  }
}
