import { type Answer, type AnswerType, type Asked, partOf, readWith } from '../contracts/answer-type.js';
import type { Collect } from '../contracts/definition.js';
import { messageOf } from '../contracts/logger.js';
import type { Registry } from '../contracts/registry.js';
import type { Prompt } from '../contracts/turn.js';
import type { ValueReader } from './understanding/question.js';
import { type Slot, unitsOf } from './understanding/values/sentences/fill.js';
import { vocabularyOf } from './understanding/vocabulary.js';

/** A `collect` as it is asked in one language. A fault of its type is logged, and never ends a call. */
export class Collecting {
  private loading: Promise<unknown> | undefined;

  constructor(
    private readonly registry: Registry,
    private readonly collect: Collect,
    private readonly asked: Asked,
    private readonly secret = false,
  ) {}

  /** What a channel needs to know to listen for the value. */
  describe(): Prompt['collect'] {
    const declared = this.attempt((type) => {
      const { pauses, inputMode } = type;
      const hints = partOf(type.hints, this.asked)?.map(String);
      const count = partOf(type.keyCount, this.asked) ?? 0;
      return {
        ...(hints?.length && { hints }),
        ...(Number.isInteger(count) && count > 0 && { keyCount: count }),
        ...(pauses && { pauses }),
        ...(inputMode && { inputMode }),
      };
    });
    return { type: this.collect.type, length: this.collect.length, ...declared };
  }

  async reader(): Promise<ValueReader> {
    await this.load();
    return ({ speech = '', keys = '' }, { now, timezone }) =>
      this.attempt((type) => readWith(type, { ...this.asked, speech, keys, now, timezone }));
  }

  get isBounded(): boolean {
    const { min, max } = this.asked.attributes;
    return (min ?? max) !== undefined;
  }

  /** The words that it counts, if it is a number. */
  get units(): string[] {
    const counts = this.registry.type.get(this.collect.type)?.shape === 'number';
    return counts ? unitsOf(this.asked, vocabularyOf(this.asked.language), this.collect.name) : [];
  }

  /** Reads the value from words that were said at another prompt, or that correct it. */
  async slot(given: Pick<Answer, 'now' | 'timezone' | 'previous'>): Promise<Slot> {
    await this.load();
    const { asked } = this;
    return {
      shape: this.registry.type.get(this.collect.type)?.shape,
      units: this.units,
      previous: given.previous,
      read: (speech) => this.attempt((type) => readWith(type, { ...asked, ...given, speech, keys: '' })),
    };
  }

  private load(): Promise<unknown> {
    this.loading ??= Promise.resolve(this.attempt((type) => type.load?.(this.asked.language))).catch(
      (error) => this.complain(error),
    );
    return this.loading;
  }

  private attempt<T>(work: (type: AnswerType) => T): T | undefined {
    const type = this.registry.type.get(this.collect.type);
    try {
      return type ? work(type) : this.complain('no plugin registers it');
    } catch (error) {
      // The message may quote the answer.
      return this.complain(this.secret ? 'its message is left out, as the answer is secret' : error);
    }
  }

  private complain(error: unknown): undefined {
    const { type, at } = this.collect;
    const { file, line } = at;
    const message = `${file}:${line}: The answer type "${type}" failed: ${messageOf(error)}`;
    this.registry.logger.error({ file, line }, message);
    return undefined;
  }
}
