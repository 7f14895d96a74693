// What is made from all scripts together, and where it goes.

import type { Eventually } from './deadline.js';
import type { BuiltFile } from './media.js';

export interface Episode {
  readonly path: string;
  readonly bytes: number;
  readonly seconds?: number;
  readonly date: Date;
}

/** One script in one language. */
export interface SitePage {
  readonly flow: string;
  readonly path: string;
  readonly title: string;
  readonly language: string;
  /** The words on the page. */
  readonly text: string;
  /** Its first words. */
  readonly summary: string;
  readonly episode?: Episode;
}

export interface Site {
  readonly title: string;
  /** The language of most of its scripts. */
  readonly language: string;
  /** The pages of each script: first as it is written, then its translations. */
  readonly scripts: readonly (readonly SitePage[])[];
  /** The absolute URL of a path. */
  url(path: string): string;
  /** A whole web page around some HTML, in the site's layout and style. */
  page(content: string, head?: string, language?: string): string;
}

export type Publisher = (site: Site) => Eventually<readonly BuiltFile[]>;

export interface Deployment {
  /** Where, in the target's own terms: a folder, a key, a bucket. */
  readonly to: string;
  readonly files: readonly BuiltFile[];
  /** Makes this an update, in which the earlier files stay but for these. Without it, `files` is the whole site. */
  readonly removed?: readonly string[];
}

/** Puts files in place, or throws and leaves what was there. */
export type DeployTarget = (deployment: Deployment) => unknown;
