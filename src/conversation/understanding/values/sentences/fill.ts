import type { Asked, Shape } from '../../../../contracts/answer-type.js';
import { readList } from '../../../../language/attribute-values.js';
import { toText, type Value } from '../../../../language/value.js';
import { hear, normalize } from '../../normalize.js';
import type { Vocabulary } from '../../vocabulary.js';
import { has, patternsOf } from './patterns.js';
import { PEOPLE, type Piece, Sentence } from './sentence.js';
import { isRetracted, type Mention, mentionsOf } from './wording.js';

/** A value that a sentence may give. */
export interface Slot {
  readonly shape?: Shape;
  readonly units: readonly string[];
  /** What it holds already. */
  readonly previous?: Value;
  read(speech: string): Value;
}

/** The slots that a sentence spoke of. One whose value was unclear, refused or out of bounds has undefined. */
export type Filled = Map<Slot, Value>;

/** A longer sentence is not split up, which keeps the patterns quick. */
const LONGEST_SENTENCE = 400;
/** "How many are coming?" and "How many of you?" count people. */
const WHO = /^(?:are|will|of|in)$/;
const PLAIN_FOR = /(?<!(?:table|mesa|tisch) )\b(?:for|para|pour|fur)$/;
/** A type that takes any of these would take a value from talk that holds none. */
const SMALL_TALK = ['purple elephants', 'for a', 'I', '4'];

/** The words that a number counts: its `unit`, or else what its question asks how many of, and its name. */
export function unitsOf({ attributes, question = '' }: Asked, { code }: Vocabulary, name = ''): string[] {
  const asked = normalize(question);
  // A translated script's question and name are still in the language that it was written in.
  const counted = [code, 'en']
    .map(patternsOf)
    .map(({ howMany, everyone }) => howMany.exec(asked)?.[1] ?? asked.match(everyone)?.[0] ?? '');
  const implied = [...new Set([...counted.map((word) => (WHO.test(word) ? 'people' : word)), name])];
  const units = attributes.unit === undefined ? implied : readList(attributes.unit);
  return units.map((unit) => normalize(unit).replace(/[*#]/g, '')).filter((unit) => unit.length > 1);
}

/** Shares out the values of one sentence among slots. */
export class Filling {
  private readonly sentence: Sentence;
  private readonly mentions: readonly Mention[];

  /** `own` is the slot that was asked for. While `confirming`, none was, and all hold a value. */
  constructor(
    private readonly speech: string,
    private readonly slots: readonly Slot[],
    vocabulary: Vocabulary,
    private readonly own?: Slot,
    private readonly confirming = false,
  ) {
    const units = this.shaped('number').flatMap((slot) => slot.units);
    this.sentence = new Sentence(speech.length > LONGEST_SENTENCE ? '' : speech, vocabulary, units);
    this.mentions = mentionsOf(this.sentence);
  }

  values(): Filled {
    const { own, mentions } = this;
    if (own) {
      // Beside other values, only its own words are read. Alone, "2 weeks" still answers "How long?".
      const lone =
        this.slots.length === 1 && mentions.length === 1 && (own.shape === 'number' || own.shape === 'money');
      const mixed = own.shape && !lone && mentions.some((mention) => this.isOther(mention, own));
      // The four of "my wife and four kids" is not everyone.
      const summed =
        this.countsPeople(own) &&
        mentions.some(
          ({ piece }) => piece.unit === PEOPLE && piece.text !== undefined && piece.end - piece.start > 2,
        );
      const value = mixed || summed ? undefined : own.read(this.speech);
      if (value !== undefined) {
        const shared = own.shape && this.slots.length > 1 ? this.shareOut() : undefined;
        return shared?.get(own) === value ? shared : new Map([[own, value]]);
      }
      if (!mixed && this.slots.length === 1 && !mentions.some(({ piece }) => piece.unit === PEOPLE))
        return new Map();
    }
    return isRetracted(this.sentence) ? new Map() : this.shareOut();
  }

  /** The slots that the sentence names without a value: "the time is wrong". */
  topics(): Slot[] {
    const text = this.sentence.text();
    const shapes = this.sentence.patterns.topics
      .filter(([, names]) => has(text, names))
      .map(([shape]) => shape);
    return this.slots.filter(
      ({ shape = '', units }) =>
        shapes.includes(shape) || units.some((unit) => ` ${text} `.includes(` ${unit} `)),
    );
  }

  private shaped(shape: Piece['shape']): Slot[] {
    return this.slots.filter((slot) => slot.shape === shape);
  }

  private countsPeople({ units }: Slot): boolean {
    return units.some(
      (unit) => has(unit, this.sentence.patterns.everyone) || has(unit, patternsOf('en').everyone),
    );
  }

  /** Whether a piece is clearly not the value that was asked for. */
  private isOther({ piece, gap }: Mention, own: Slot): boolean {
    if (piece.shape === 'code') return false;
    if (piece.shape === 'bare')
      return own.shape !== 'number' && this.mentions.length > 1 && this.sentence.patterns.partyCue.test(gap);
    if (piece.shape === 'name') return own.shape !== 'name' && this.shaped('name').length > 0;
    return piece.shape !== own.shape || this.counting(piece).some((slot) => slot !== own);
  }

  private counting({ unit = '' }: Piece): Slot[] {
    return this.shaped('number').filter((slot) =>
      unit === PEOPLE ? this.countsPeople(slot) : slot.units.includes(unit),
    );
  }

  private shareOut(): Filled {
    const given = new Map<Slot, Mention[]>();
    const filled: Filled = new Map();
    const rest = this.withoutRanges(filled);
    let last: Slot[] = [];
    for (const mention of rest) {
      const slots = this.slotsFor(mention, [...given.keys()]);
      // The 15 of "Friday the 15" may be part of the date before it.
      const stray = !slots.length && mention.piece.shape === 'bare' && /^(?:the)?$/.test(mention.gap);
      if (stray) slots.push(...last);
      last = slots;
      // With two slots that it could be for, it is the value of neither.
      const unclear = slots.length > 1 || stray ? { ...mention, text: '' } : mention;
      for (const slot of slots) given.set(slot, [...(given.get(slot) ?? []), unclear]);
    }
    for (const [slot, mentions] of given) filled.set(slot, this.valueOf(slot, mentions));

    const used = [...given.values()].flat().map(({ piece }) => piece);
    const marked = this.sentence.pieces.filter(
      (piece) => used.includes(piece) || !['bare', 'code', 'name'].includes(piece.shape),
    );
    const taker = this.takerOf(this.sentence.without(marked), filled);
    return taker ? filled.set(...taker) : filled;
  }

  /** The slot that reads the words which no other value took, unless several do. */
  private takerOf(remainder: string, filled: Filled): [Slot, Value] | undefined {
    const { own, sentence } = this;
    // What is left of "make it Friday" is no name.
    const isTalk = sentence.vocabulary.stance.scan(hear(remainder).words).length > 0;
    const mayTake = (slot: Slot): boolean =>
      slot === own
        ? !filled.has(slot) && (!slot.shape || (slot.shape === 'name' && !isTalk))
        : !slot.shape && !isGreedy(slot);
    const takers = (remainder ? this.slots.filter(mayTake) : [])
      .map((slot): [Slot, Value] => [slot, slot.read(remainder)])
      .filter(([, value]) => value !== undefined);
    return takers.length > 1 ? takers.find(([slot]) => slot === own) : takers[0];
  }

  /** Gives "from Friday to Sunday" to the two slots of its shape, in their order, and returns the other mentions. */
  private withoutRanges(filled: Filled): Mention[] {
    const rest = [...this.mentions];
    for (const shape of ['date', 'time'] as const) {
      const [from, to, third] = this.shaped(shape);
      const [first, second, more] = rest.filter(({ piece }) => piece.shape === shape);
      if (
        !from ||
        !to ||
        third ||
        !first ||
        !second ||
        more ||
        !this.sentence.patterns.to.test(second.gap) ||
        second.replaces
      )
        continue;
      const start = from.read(first.text);
      const end = to.read(this.sentence.said(second.piece.start, second.piece.end));
      filled.set(from, start).set(to, start !== undefined && toText(end) > toText(start) ? end : undefined);
      rest.splice(rest.indexOf(first), 2);
    }
    return rest;
  }

  /** `earlier` are the slots that the sentence has spoken of so far. */
  private slotsFor(mention: Mention, earlier: readonly Slot[]): Slot[] {
    const { piece } = mention;
    const { own } = this;
    if (piece.shape === 'bare') return this.slotsForBare(mention, earlier);
    const slots = piece.shape === 'number' ? this.counting(piece) : this.shaped(piece.shape);
    if (own && slots.includes(own)) return [own];
    // A number whose slot names no unit may count anything.
    const numbers = this.shaped('number');
    const open =
      piece.shape === 'number' &&
      numbers.length === 1 &&
      (this.confirming ? this.slots.length === 1 : numbers[0] === own && !own?.units.length);
    return !slots.length && open && piece.text === undefined ? numbers : slots;
  }

  private slotsForBare(mention: Mention, earlier: readonly Slot[]): Slot[] {
    const { piece, gap, replaces, paired } = mention;
    const { own, sentence } = this;
    const isNumeric = ({ shape }: Slot): boolean =>
      shape === 'number' || shape === 'time' || shape === 'money';
    // "At eight or nine" and "at eight, no, nine" go on about the same thing.
    const before = earlier.filter(isNumeric).slice(-1);
    const cued = sentence.patterns.partyCue.test(gap);
    if (!this.confirming && sentence.patterns.label.test(gap)) return [];
    if (before.length && !cued && (paired || (replaces && !gap.startsWith('and ')))) return before;
    const isFree = (slot: Slot): boolean =>
      !this.mentions.some(
        ({ piece: other }) =>
          other.shape === slot.shape && (slot.shape !== 'number' || this.counting(other).includes(slot)),
      );
    const times = this.shaped('time').filter(isFree);
    if (
      /^\d\d?(?: |\.)[0-5]\d$/.test(sentence.text(piece.start, piece.end)) &&
      times.length &&
      own?.shape !== 'money'
    )
      return times;
    const parties = this.shaped('number').filter((slot) => this.countsPeople(slot) && isFree(slot));
    // While a time is wanted, "for eight" may be that, so it does not replace a number of people.
    const mayBeTime =
      !this.confirming && PLAIN_FOR.test(gap) && times.some(({ previous }) => previous === undefined);
    const open = parties.filter(({ previous }) => previous === undefined || !mayBeTime);
    // The ten of "fifty less ten" does not stand by itself.
    const leans =
      !cued &&
      sentence.pieces.some(
        (other) =>
          other.end < piece.end && other.unit && other.unit !== PEOPLE && !this.counting(other).length,
      );
    if (own && isNumeric(own) && isFree(own) && !leans && !(cued && open.length && own.shape !== 'number'))
      return [own];
    if (cued && open.length) return open;
    return this.confirming
      ? this.nearest(
          this.slots.filter((slot) => isNumeric(slot) && isFree(slot)),
          mention,
        )
      : [];
  }

  /** "Make it five" is meant for the value that it is closest to. The form is read back again, so a guess is safe. */
  private nearest(slots: readonly Slot[], { text }: Mention): Slot[] {
    const figure = (value: Value): number => Number.parseFloat(toText(value));
    const distances = slots.map((slot) => Math.abs(figure(slot.read(text)) - figure(slot.previous)));
    const least = Math.min(...distances.filter((distance) => distance >= 0));
    return least < Infinity ? slots.filter((_, index) => distances[index] === least) : [...slots];
  }

  private valueOf(slot: Slot, mentions: readonly Mention[]): Value {
    const wanted = mentions.filter(({ refused }) => !refused);
    const standing = wanted.slice(
      Math.max(
        0,
        wanted.findLastIndex(({ replaces }) => replaces),
      ),
    );
    const values = standing.map(({ text, paired }) => (text && !paired ? slot.read(text) : undefined));
    return values.every((value) => value === values[0]) ? values[0] : undefined;
  }
}

/** Whether a type makes a value of nearly anything, as `text` does. */
const isGreedy = (slot: Slot): boolean => SMALL_TALK.some((talk) => slot.read(talk) !== undefined);
