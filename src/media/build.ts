import type { Compiled } from '../compiler/compile.js';
import type { BuiltFile, Document, Page } from '../engine/media.js';
import type { Registry } from '../engine/registry.js';
import type { Diagnostic } from '../language/diagnostic.js';

export interface BuildOptions {
  readonly medium: string;
  /** The name that `[[media …]]` goes by, when it is narrower than the medium's: `website` for a `webpage`. */
  readonly variant?: string;
  readonly variables?: object;
  /** Translates the script, from its catalogue for this language. */
  readonly language?: string;
  /** What a site adds to each page. The script's own `layout` wins, and its `style` comes last. */
  readonly shell?: Pick<Page, 'head' | 'nav' | 'styles' | 'layout'>;
}

export interface Built {
  readonly files: readonly BuiltFile[];
  /** Every file that was looked for, named as in `Compiled.files`: a change to one may change the result. */
  readonly sources: readonly string[];
  readonly document: Document;
  /** Warnings beyond those of compiling. Errors are thrown. */
  readonly diagnostics: readonly Diagnostic[];
  /** What the medium has to tell the user. */
  readonly notes: readonly string[];
}

/** Builds a compiled script as a medium. It throws a ScriptError or a UserError, and writes nothing. */
export type BuildMedium = (registry: Registry, compiled: Compiled, options: BuildOptions) => Promise<Built>;
// Exported from here as `buildMedium`.
