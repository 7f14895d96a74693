import { hearAccents } from '../accents.js';
import { lastCorrection } from '../correction.js';
import type { Choice, Menu } from '../menu.js';
import type { Heard } from '../normalize.js';
import type { Option, Understood } from '../question.js';
import type { Vocabulary } from '../vocabulary.js';
import { Classifier, type Fit } from './classifier.js';
import { featuresOf, type Term, termsOf } from './features.js';

/** The score from which an option is taken, given this lead over the next; and that from which it is offered. */
const SURE = 0.36;
const LEAD = 0.045;
const FAIRLY_SURE = 0.2;
/** In a sentence of this many words, a phrase may be there by the way. */
const LONG = 7;

/** What an option's examples hold. */
interface Topic {
  /** The roots of their words of substance, and those that stand under a negation. */
  readonly roots: Set<string>;
  readonly negated: Set<string>;
  /** What the phrases alone make of them. */
  readonly choices: Set<Choice>;
}

/** What a prompt has learned from its examples. */
export class Examples {
  static readonly #learned = new WeakMap<readonly Option[], Examples>();
  readonly #classifier: Classifier;
  readonly #topics: Topic[] = [];

  /** Undefined when no option has examples. The same options are learned only once. */
  static of(options: readonly Option[], menu: Menu, vocabulary: Vocabulary): Examples | undefined {
    if (!options.some(({ examples }) => examples?.length)) return undefined;
    const known = Examples.#learned.get(options);
    const learned = known?.vocabulary === vocabulary ? known : new Examples(options, menu, vocabulary);
    Examples.#learned.set(options, learned);
    return learned;
  }

  private constructor(
    options: readonly Option[],
    private readonly menu: Menu,
    private readonly vocabulary: Vocabulary,
  ) {
    // Phrases teach too. Those of an option without examples teach only what the others are not.
    const lessons = options.flatMap(({ examples = [], phrases }, index) => {
      const topic: Topic = { roots: new Set(), negated: new Set(), choices: new Set() };
      this.#topics.push(topic);
      return [...examples, ...phrases].map(hearAccents).map((heard) => {
        const terms = termsOf(heard, vocabulary);
        for (const { root, negated } of terms.filter(({ common }) => !common)) {
          topic.roots.add(root);
          if (negated) topic.negated.add(root);
        }
        topic.choices.add(menu.choose(heard));
        return { features: featuresOf(terms), label: examples.length ? index : undefined };
      });
    });
    this.#classifier = new Classifier(lessons);
  }

  /** What the examples make of an answer, given what the phrases made of it. Undefined leaves it at that. */
  weigh(whole: Heard, choice: Choice): Understood | undefined {
    if (choice === 'repeat') return undefined;
    const heard = this.#corrected(whole);
    const terms = termsOf(heard, this.vocabulary);
    const [best, next] = this.#classifier.rank(featuresOf(terms));
    const topic = best && this.#topics[best.label];
    if (!topic || best.score < FAIRLY_SURE) return undefined;

    const { label: index } = best;
    const long = whole.words.length >= LONG;
    const substance = terms.filter(({ common }) => !common);
    // "I need a taxi" has only its frame in common with "I need a refill". "Where am I" is all frame.
    const grounded =
      substance.some(({ root }) => topic.roots.has(root)) || (!substance.length && terms.length > 2);
    const ruledOut = choice === 'unclear' && this.menu.rulesOut(index, whole);
    const refuses = substance.some(({ negated }) => negated === 'refused');
    if ((!grounded && (best.score < SURE || refuses)) || (ruledOut && !long)) return undefined;

    const sure =
      this.#standsOut(best, next, substance) &&
      grounded &&
      !ruledOut &&
      (long || choice === undefined) &&
      !this.#isShaky(heard, substance, topic);
    if (typeof choice === 'number') {
      if (this.menu.isFirm(choice, whole) || (this.menu.isOwn(choice) && !this.menu.isOwn(index)))
        return undefined;
      // "Credit limit" settles little when "raise my credit limit" is an example of another response.
      const runnerUp = next && long ? this.#topics[next.label] : undefined;
      const rival = index === choice ? runnerUp : topic;
      if (sure ? index === choice : !rival?.choices.has(choice)) return undefined;
    }
    return {
      kind: sure ? 'option' : 'unsure',
      index,
      score: Math.min(1, Math.round(best.score * 100) / 100),
    };
  }

  /** A score counts for more when the examples hold most of the words, and a lead when a word accounts for it. */
  #standsOut(best: Fit, next: Fit | undefined, substance: readonly Term[]): boolean {
    const [own = [], rival = []] = [best, next].map((fit) =>
      substance.filter(({ root }) => fit && this.#topics[fit.label]?.roots.has(root)),
    );
    const share = substance.length ? own.length / substance.length : 1;
    const doubts = [own.every((term) => rival.includes(term)), rival.some((term) => !own.includes(term))];
    const lead = LEAD * (1 + doubts.filter(Boolean).length);
    return best.score + (share - 0.5) / 10 >= SURE && best.score - (next?.score ?? 0) >= lead;
  }

  /** Whether the words fit where the meaning may not: a "maybe", a "not" before them, or a word that others have. */
  #isShaky({ words }: Heard, substance: readonly Term[], topic: Topic): boolean {
    const isShared = ({ root }: Term) =>
      this.#topics.some((other) => other !== topic && other.roots.has(root));
    // "I can't find my card" negates its verb, and not the card.
    const failed = substance.find(({ negated }) => negated === 'failed');
    const denied = substance.filter((term) => term.negated === 'denied' || term === failed);
    return (
      (words.length < 3 && substance.every(isShared)) ||
      denied.some(({ root }) => topic.roots.has(root) && !topic.negated.has(root)) ||
      this.vocabulary.scope
        .scan(words)
        .some(({ value, start, end }) => value === 'doubt' && start === 0 && end === 1)
    );
  }

  #corrected(heard: Heard): Heard {
    const correction = lastCorrection(heard, this.vocabulary, true);
    if (!correction?.retracts) return heard;
    return { words: heard.words.slice(correction.start), clauses: heard.clauses.slice(correction.start) };
  }
}
