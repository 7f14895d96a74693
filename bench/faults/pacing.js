import { createHash } from 'node:crypto';

/** Numbers from 0 up to 1 that depend on the seed alone. The seed fixes what is done, but not how processes interleave. */
export function seeded(seed) {
  let drawn = 0;
  return () => createHash('sha256').update(`${seed} ${drawn++}`).digest().readUInt32BE() / 2 ** 32;
}

export const shuffled = (list, random) =>
  list
    .map((item) => ({ item, place: random() }))
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item);

/** Spreads callers and callees over the run, however fast the machine is. */
export class Rounds {
  #openers = [];
  #opened;

  constructor(count) {
    this.#opened = Array.from({ length: count }, () => new Promise((open) => this.#openers.push(open)));
  }

  /** The round of the nth of `total` things. */
  of(nth, total) {
    return Math.floor((nth * this.#opened.length) / total);
  }

  open(round) {
    this.#openers[round]();
  }

  reached(nth, total) {
    return this.#opened[this.of(nth, total)];
  }
}

export class Tally extends Map {
  add(name, count = 1) {
    this.set(name, (this.get(name) ?? 0) + count);
  }

  toString() {
    return [...this].map(([name, count]) => `${String(count).padStart(7)}  ${name}`).join('\n');
  }
}
