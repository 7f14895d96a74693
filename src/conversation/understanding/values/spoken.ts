import type { Answer, AnswerType } from '../../../contracts/answer-type.js';
import type { Attributes } from '../../../contracts/definition.js';
import { lastCorrection } from '../correction.js';
import type { Heard } from '../normalize.js';
import { type Vocabulary, vocabularyOf } from '../vocabulary.js';
import { hearFigures } from './figures.js';
import type { Readings } from './reading.js';
import { Filling, unitsOf } from './sentences/fill.js';

type Value = string | number;

/** No value takes more words than this, and the patterns that read values are not all linear. */
const MOST_WORDS = 60;
const LONGEST_WORD = 64;

interface Rules {
  /** With it, a value is also found beside others: "two tickets for tomorrow". */
  readonly shape?: AnswerType['shape'];
  readings(locale: string, vocabulary: Vocabulary): Readings | Promise<Readings>;
  /** Whether a value is within the prompt's limits. */
  accepts?(value: Value, attributes: Attributes): boolean;
  /** Whether a correction mends only a part of what came before it. Which part would be a guess. */
  mendsPart?(before: Said, after: Said, attributes: Attributes): boolean;
}

interface Said {
  readonly heard: Heard;
  readonly value: Value | undefined;
}

/** The reading of a type whose values stand in a sentence. It minds hedges and self-corrections. */
export function spoken(rules: Rules): Pick<AnswerType, 'load' | 'read' | 'shape'> {
  const loaded = new Map<string, Readings>();
  const prepare = (language: string) =>
    loaded.get(language) ?? rules.readings(localeOf(language), vocabularyOf(language));

  function readWhole(answer: Answer): Value | undefined {
    const { keys, speech, language, attributes } = answer;
    const readings = prepare(language);
    if (readings instanceof Promise) throw new Error(`Await load("${language}") first.`);
    const isValid = (value: Value) => rules.accepts?.(value, attributes) ?? true;
    if (keys) return readings.keys(keys, answer).find(isValid);

    const vocabulary = vocabularyOf(language);
    const valueIn = (part: Heard) =>
      isHedged(part, vocabulary) ? undefined : readings.speech(part, answer).find(isValid);
    const heard = hearFigures(speech, vocabulary.code);
    const { words } = heard;
    if (words.length > MOST_WORDS || words.some((word) => word.length > LONGEST_WORD)) return undefined;
    const correction = lastCorrection(heard, vocabulary, true);
    if (!correction) return valueIn(heard);

    const before = slice(heard, 0, correction.from);
    const after = slice(heard, correction.start);
    const value = valueIn(after);
    if (value === undefined) return correction.retracts ? undefined : valueIn(heard);
    const first = { heard: before, value: readings.speech(before, answer)[0] };
    return rules.mendsPart?.(first, { heard: after, value }, attributes) ? undefined : value;
  }

  const { shape } = rules;
  function read(answer: Answer): unknown {
    if (!shape || !/\S\s+\S/.test(answer.speech)) return readWhole(answer);
    const vocabulary = vocabularyOf(answer.language);
    const slot = {
      shape,
      units: unitsOf(answer, vocabulary),
      read: (speech: string) => readWhole({ ...answer, speech }),
    };
    return new Filling(answer.speech, [slot], vocabulary, slot).values().get(slot);
  }

  async function load(language: string): Promise<void> {
    if (loaded.has(language)) return;
    loaded.set(language, await prepare(language));
    // The first sentence compiles the patterns, which a caller should not wait for.
    read({ speech: 'x 1', keys: '', language, attributes: {}, now: 0 });
  }

  return { read, shape, load };
}

/** A tag that `Intl` accepts, so that a mistyped language cannot end a call. */
function localeOf(language: string): string {
  try {
    return Intl.NumberFormat.supportedLocalesOf(language.replaceAll('_', '-'))[0] ?? 'en-US';
  } catch {
    return 'en-US';
  }
}

function slice({ words, clauses }: Heard, start: number, end?: number): Heard {
  return { words: words.slice(start, end), clauses: clauses.slice(start, end) };
}

/** "Not Tuesday", "maybe five" and "three or four" give no value. The "no" of "No, Tuesday" is harmless. */
function isHedged({ words, clauses }: Heard, { scope }: Vocabulary): boolean {
  return scope.scan(words, clauses).some(({ value, end }) => {
    if (value === 'idiom' || value === 'but') return false;
    return value === 'doubt' || end > 1 || clauses[1] === clauses[0];
  });
}
