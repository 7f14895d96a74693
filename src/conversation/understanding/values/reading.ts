import type { Answer } from '../../../contracts/answer-type.js';
import type { Heard } from '../normalize.js';

/** Reads one type of value. Each method gives the canonical values that could be meant, likeliest first. */
export interface Readings {
  keys(keys: string, answer: Answer): readonly (string | number)[];
  speech(heard: Heard, answer: Answer): readonly (string | number)[];
}
