import { LATE, orLate } from '../../contracts/deadline.js';
import { type Logger, messageOf } from '../../contracts/logger.js';
import type { Value } from '../../language/value.js';
import { labelOf, type Source } from './source.js';

/** The longest that a live conversation waits for a source, in milliseconds. */
const PATIENCE = 500;
/** A source that failed is tried again after this long, or after its `refresh` when that is shorter. */
const RETRY = 10_000;

interface Copy {
  /** The last good value. */
  value?: Value;
  expires: number;
  reading?: Promise<void>;
  /** The last reading kept someone waiting in vain, so nobody waits until one has been quick again. */
  slow?: boolean;
}

/** The last good copy of each source, shared by all the conversations of one engine. */
export class Copies {
  private readonly copies = new Map<string, Copy>();

  constructor(
    private readonly read: (source: Source) => Promise<Value>,
    private readonly logger: Logger,
  ) {}

  /** A fresh copy is given at once. Someone who is `live` gets the last one rather than a long wait. */
  get(source: Source, live: boolean): Value | Promise<Value> {
    const key = JSON.stringify(source);
    const copy = this.copies.get(key) ?? { expires: 0 };
    if (performance.now() < copy.expires) return copy.value;
    this.copies.set(key, copy);
    copy.reading ??= this.refresh(source, copy);
    if (!live) return copy.reading.then(() => copy.value);
    if (copy.slow) return copy.value;
    return orLate(copy.reading, PATIENCE).then((result) => {
      copy.slow ||= result === LATE;
      return copy.value;
    });
  }

  /** Makes the next lookup read the source again. */
  expire(source: Source): void {
    const copy = this.copies.get(JSON.stringify(source));
    if (copy) copy.expires = 0;
  }

  private async refresh(source: Source, copy: Copy): Promise<void> {
    const started = performance.now();
    let lasts = source.refresh;
    try {
      copy.value = await this.read(source);
    } catch (error) {
      lasts = Math.min(lasts, RETRY);
      const effect = copy.value === undefined ? 'It has no value for now' : 'Its last good copy is used';
      this.logger.warn(
        { plugin: 'sources' },
        `${labelOf(source)} cannot be read: ${messageOf(error)}. ${effect}.`,
      );
    }
    const now = performance.now();
    Object.assign(copy, { expires: now + lasts, reading: undefined, slow: now - started > PATIENCE });
  }
}
