import type { Heard } from '../normalize.js';
import type { Setting } from '../question.js';

/** Reads one type of value. Each method gives the canonical values that could be meant, likeliest first. */
export interface Readings {
  keys(keys: string, setting: Setting): readonly (string | number)[];
  speech(heard: Heard, setting: Setting): readonly (string | number)[];
}
