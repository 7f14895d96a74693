import { REFUSED } from './features.js';

type Features = ReadonlyMap<string, number>;

/** A sentence to learn from. One without a `label` belongs to none of the classes. */
export interface Lesson {
  readonly features: Features;
  readonly label?: number;
}

/** How well a sentence fits a class: about 1 for one of its own examples, and 0 for one with nothing in common. */
export interface Fit {
  readonly label: number;
  readonly score: number;
}

interface Vector {
  readonly ids: number[];
  readonly values: number[];
}

const PASSES = 8;
/** Keeps one odd example from bending a class. */
const SOFTNESS = 0.2;
/** The examples of other classes may score this much. Pushing them to 0 would unlearn the words that a menu shares. */
const RIVAL_SCORE = 0.3;
/** A word that no example has is evidence for another subject, so it weighs more than a known one. */
const UNKNOWN_WEIGHT = 1.4;
/** A prime stride mixes the classes as a shuffle would, and gives the same result every time. */
const STRIDE = 104_729;

/**
 * A linear support vector machine for each class, learned by dual coordinate descent. There is no bias, and unknown
 * features count in a sentence's length, so talk of other things scores near 0 for every class.
 */
export class Classifier {
  readonly #features = new Map<string, { id: number; labels: Set<number | undefined> }>();
  readonly #labels: number[];
  /** Feature by feature, the weight for each class. */
  readonly #weights: Float32Array;

  constructor(lessons: readonly Lesson[]) {
    for (const { features, label } of lessons) {
      for (const name of features.keys()) {
        const feature = this.#features.get(name) ?? { id: this.#features.size, labels: new Set() };
        feature.labels.add(label);
        this.#features.set(name, feature);
      }
    }
    this.#labels = [...new Set(lessons.flatMap(({ label }) => label ?? []))];
    this.#weights = new Float32Array(this.#features.size * this.#labels.length);
    const mixed = lessons.map((_, i) => lessons[(i * STRIDE) % lessons.length] as Lesson);
    const vectors = mixed.map(({ features }) => this.#vectorOf(features));
    for (const [column, label] of this.#labels.entries()) {
      const signs = mixed.map((lesson) => (lesson.label === label ? 1 : -1));
      const weights = learn(vectors, signs, this.#features.size);
      for (let id = 0; id < weights.length; id++)
        this.#weights[id * this.#labels.length + column] = weights[id] as number;
    }
  }

  /** Every class, the best fit first. */
  rank(features: Features): Fit[] {
    const { ids, values } = this.#vectorOf(features);
    const width = this.#labels.length;
    return this.#labels
      .map((label, column) => ({
        label,
        score: ids.reduce(
          (sum, id, i) => sum + (this.#weights[id * width + column] ?? 0) * (values[i] ?? 0),
          0,
        ),
      }))
      .sort((a, b) => b.score - a.score);
  }

  #vectorOf(features: Features): Vector {
    const ids: number[] = [];
    const values: number[] = [];
    // Starting above 0 keeps a lone common word from counting as a whole sentence.
    let squares = 1;
    for (const [name, weight] of features) {
      const known = this.#features.get(name);
      if (known) {
        const value = weight / known.labels.size ** 0.15;
        ids.push(known.id);
        values.push(value);
        squares += value ** 2;
      } else if (!name.startsWith(REFUSED)) squares += (weight * UNKNOWN_WEIGHT) ** 2;
    }
    return { ids, values: values.map((value) => value / Math.sqrt(squares)) };
  }
}

/** Weights under which the vectors of sign 1 score about 1, and the others little. */
function learn(vectors: readonly Vector[], signs: readonly number[], size: number): Float64Array {
  const weights = new Float64Array(size);
  const pulls = new Float64Array(vectors.length);
  for (let pass = 0; pass < PASSES; pass++) {
    for (let n = 0; n < vectors.length; n++) {
      const { ids, values } = vectors[n] as Vector;
      const [sign, pull] = [signs[n] as number, pulls[n] as number];
      let score = 0;
      for (let i = 0; i < ids.length; i++)
        score += (weights[ids[i] as number] as number) * (values[i] as number);
      const shortfall = (sign > 0 ? 1 - score : score - RIVAL_SCORE) - SOFTNESS * pull;
      // No vector is longer than 1, so this step never overshoots.
      const step = Math.max(-pull, shortfall / (1 + SOFTNESS));
      if (step === 0) continue;
      pulls[n] = pull + step;
      for (let i = 0; i < ids.length; i++) {
        const id = ids[i] as number;
        weights[id] = (weights[id] as number) + sign * step * (values[i] as number);
      }
    }
  }
  return weights;
}
