import type { Shape } from '../../../../contracts/answer-type.js';
import { memoize } from '../../../../language/memoize.js';
import type { Vocabulary } from '../../vocabulary.js';
import { hearFigures, inFigures, withoutIdioms } from '../figures.js';
import { anywhere, has, NUMBER, type Patterns, patternsOf } from './patterns.js';

/** Words of a sentence that look like one value. */
export interface Piece {
  /** `code` is a long run of figures; `bare` a number with nothing to say what it is. */
  readonly shape: Shape | 'code' | 'bare';
  readonly start: number;
  readonly end: number;
  /** What a number counts: a unit that was asked about, `PEOPLE`, or another word. */
  readonly unit?: string;
  /** Stands for its words, where those have been worked out. Empty when they cannot be. */
  readonly text?: string;
}

export const PEOPLE = ' people';
const TAKEN = '_';
const LONG_RUN = anywhere('(?:\\+ |plus )?(?:(?:\\d[\\d.-]*|oh|double|triple)(?: |$))*\\d[\\d.-]*');
const ANY_NUMBER = anywhere(`${NUMBER}|\\d\\S*`);
const anywhereOnce = memoize(anywhere);
const SHORTEST_CODE = 7;
const LONGEST_NAME = 3;

/** A sentence, with the values in it marked off. Its words have their numbers in figures. */
export class Sentence {
  readonly words: readonly string[];
  readonly clauses: readonly number[];
  readonly patterns: Patterns;
  /** In the order in which they were said. */
  readonly pieces: Piece[] = [];
  /** The text between spaces as it was given, and which of those each word came from. */
  private readonly chunks: readonly string[];
  private readonly origins: readonly number[];
  private readonly spoken: readonly string[];
  private readonly free: string[];

  /** `units` are the words that the numbers asked for may count. */
  constructor(
    speech: string,
    readonly vocabulary: Vocabulary,
    units: readonly string[],
  ) {
    const { code } = vocabulary;
    this.patterns = patternsOf(code);
    this.chunks = withoutIdioms(speech, code).split(/\s+/);
    const heard = { words: [] as string[], clauses: [] as number[], origins: [] as number[] };
    let clause = 0;
    for (const [index, chunk] of this.chunks.entries()) {
      const { words, clauses } = hearFigures(`${chunk} x`, code);
      heard.words.push(...words.slice(0, -1));
      heard.clauses.push(...clauses.slice(0, -1).map((own) => clause + own));
      heard.origins.push(...words.slice(1).map(() => index));
      // The points of "p.m." end no clause.
      if (!/[ap]\.m\.?$/i.test(chunk)) clause += clauses.at(-1) ?? 0;
    }
    const { words, clauses, sources } = inFigures(heard, code);
    this.words = words;
    this.clauses = clauses;
    this.origins = sources.map((source) => heard.origins[source] ?? 0);
    this.spoken = sources.map((source, index) => heard.words.slice(source, sources[index + 1]).join(' '));
    this.free = [...words];
    this.markOff(units);
    this.pieces.sort((a, b) => a.start - b.start);
  }

  text(start = 0, end?: number): string {
    return this.words.slice(start, end).join(' ');
  }

  /** Some of the words as they were said, with their numbers in words. */
  said(start: number, end: number): string {
    return this.spoken.slice(start, end).join(' ');
  }

  /** The sentence as it was given, from one of its words on. */
  from(start: number): string {
    return this.chunks.slice(this.origins[start] ?? Infinity).join(' ');
  }

  /** The sentence as it was given, without some pieces. */
  without(pieces: readonly Piece[]): string {
    const spans = pieces.map(
      ({ start, end }) => [this.origins[start] ?? 0, this.origins[end] ?? Infinity] as const,
    );
    return this.chunks
      .filter((_, index) => !spans.some(([from, to]) => index >= from && (index < to || index === from)))
      .join(' ');
  }

  /** The surer a pattern is, the earlier it takes its words. */
  private markOff(units: readonly string[]): void {
    const { patterns } = this;
    const counted = (unit: string): void => {
      const stem = unit.replace(this.vocabulary.plural, '');
      const counts = anywhereOnce(
        `(?:\\d[\\d.,]*(?: and a half)?|a) (?:more |extra )?(?:${unit}|${stem}(?:e?[sn]|e|y|ies)?)`,
      );
      this.mark(counts, (text) => ({ shape: 'number', unit, ...(text.startsWith('a ') && { text: '1' }) }));
    };
    for (const unit of units) if (!has(unit, patterns.everyone)) counted(unit);
    this.mark(patterns.party, (text) =>
      has(text, /\d| and /) ? { shape: 'number', unit: PEOPLE, text: this.partySize(text) } : undefined,
    );
    for (const unit of units) counted(unit);
    this.mark(patterns.money, () => ({ shape: 'money' }));
    this.markDates();
    this.mark(LONG_RUN, (text) =>
      text.replace(/\D/g, '').length >= SHORTEST_CODE ? { shape: 'code' } : undefined,
    );
    this.mark(patterns.time, () => ({ shape: 'time' }));
    this.mark(ANY_NUMBER, (_, start, end) => this.number(start, end));
    this.markName(patterns.nameCue, false);
    this.markName(patterns.looseNameCue, true);
  }

  /** `matchAll` would copy the pattern, which costs more than the search does. */
  private matches(sought: RegExp): [text: string, start: number, end: number][] {
    const text = this.free.join(' ');
    const all: [string, number, number][] = [];
    sought.lastIndex = 0;
    for (let match = sought.exec(text); match; match = sought.exec(text)) {
      const start = text.slice(0, match.index).split(' ').length - 1;
      all.push([match[0], start, start + match[0].trim().split(' ').length]);
      if (!match[0]) sought.lastIndex++;
    }
    return all;
  }

  private mark(
    sought: RegExp,
    describe: (text: string, start: number, end: number) => Omit<Piece, 'start' | 'end'> | undefined,
  ): void {
    for (const [text, start, end] of this.matches(sought)) {
      const piece = describe(text, start, end);
      if (piece) this.take({ ...piece, start, end });
    }
  }

  /** A comma may stand inside a date, but "not Tuesday, Wednesday" is two. */
  private markDates(): void {
    for (const [, start, end] of this.matches(this.patterns.date)) {
      const last = end - 1;
      const apart =
        last > start &&
        this.clauses[last] !== this.clauses[last - 1] &&
        this.patterns.wholeDay.test(this.text(last, end));
      this.take({ shape: 'date', start, end: apart ? last : end });
      if (apart) this.take({ shape: 'date', start: last, end });
    }
  }

  private take(piece: Piece): void {
    this.pieces.push(piece);
    this.free.fill(TAKEN, piece.start, piece.end);
  }

  /** "Me and my two sisters" is 3. Undefined leaves "four people" to be read as it stands. */
  private partySize(text: string): string | undefined {
    const { member, everyone, adults, oneself } = this.patterns;
    const members = text.match(member) ?? [];
    const withCaller = members.some((each) => oneself.test(each));
    if (members.length === 1 && /^\d/.test(text) && (has(text, everyone) || has(text, adults)))
      return undefined;
    // "Four people, two children" may be four in all, and "my two sisters" may come with the caller.
    const plural = members.some((each) => !/\d/.test(each) && /(?:[^s]s|children)$/.test(each));
    if (plural || (!withCaller && (has(text, everyone) || !has(text, adults)))) return '';
    return String(members.reduce((sum, each) => sum + Number(/\d+/.exec(each)?.[0] ?? 1), 0));
  }

  private number(start: number, end: number): Omit<Piece, 'start' | 'end'> | undefined {
    const next = this.clauses[end] === this.clauses[end - 1] ? (this.free[end] ?? TAKEN) : TAKEN;
    if (!this.patterns.afterBare.test(next)) return { shape: 'number', unit: next };
    // "One moment", "that one" and "una mesa" count nothing.
    const isArticle = this.text(start, end) === '1' && this.spoken[start] !== '1';
    const before = this.text(0, start);
    const counts =
      this.patterns.partyCue.test(before) ||
      this.patterns.restart.exec(`${before} `)?.[0] === `${before} ` ||
      /^(?:yes|yeah|no|nope|si|oui|non|ja|nein)?$/.test(before);
    const ends = next === TAKEN || this.patterns.leading.test(next) || next === 'please';
    return isArticle && !(counts && ends) ? undefined : { shape: 'bare' };
  }

  private markName(cue: RegExp, needsCapitals: boolean): void {
    const isCommon = (index: number): boolean =>
      this.patterns.leading.test(this.words[index] ?? '') ||
      this.vocabulary.stance.at(this.words, index) !== undefined;
    for (const [, , start] of this.matches(cue)) {
      const hasCapital = (index: number): boolean =>
        /^\p{Lu}.*\p{Ll}/u.test(this.chunks[this.origins[index] ?? -1] ?? '');
      const fits = (index: number): boolean =>
        /^\p{L}+$/u.test(this.free[index] ?? '') &&
        this.clauses[index] === this.clauses[start] &&
        (hasCapital(start)
          ? hasCapital(index) || this.origins[index] === this.origins[index - 1]
          : !needsCapitals && !isCommon(index));
      let end = start;
      while (fits(end)) end++;
      const chunks = this.chunks.slice(this.origins[start], (this.origins[end - 1] ?? 0) + 1);
      // One capital after "for" is as likely a place or a feast.
      const least = needsCapitals && this.words[start - 1] !== 'under' ? 2 : 1;
      if (end > start && chunks.length >= least && chunks.length <= LONGEST_NAME)
        this.take({ shape: 'name', start, end, text: chunks.join(' ').replace(/[.,;!?]+$/, '') });
    }
  }
}
