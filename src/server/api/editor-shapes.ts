// What the console's editor and its server say to each other. It holds only types.

export type { Completion } from '../../editor/completion.js';

import type { Range } from 'vscode-languageserver';
import type { Diagnostic } from '../../language/diagnostic.js';

/** `GET /api/editor`. */
export interface EditorSetup {
  /** The server was started with `--edit`. */
  readonly editable: boolean;
  /** Tells this flows folder from another that is served at the same address some other day. */
  readonly project: string;
  /** The tags whose content is not elements. */
  readonly rawTags: readonly string[];
}

/** A script as it is on disk. Its lines end with `\n` here, however they do there. */
export interface SavedScript {
  readonly file: string;
  readonly text: string;
  /** Changes with the file. A save names the one that it replaces. */
  readonly revision: string;
}

/** With a `range` when it is in the text that was sent. */
export type Finding = Diagnostic & { readonly range?: Range };

/** How a prompt takes an answer. */
export interface Taken {
  readonly kind: 'option' | 'unsure' | 'value' | 'repeat' | 'nomatch';
  /** The response that is taken or offered, or the value. */
  readonly label?: string;
}

/** What one more example would do. Nothing is stored until its `script` is saved. */
export interface Trial {
  /** The new text, with the revision that it would replace. */
  readonly script: SavedScript;
  /** The example itself and the stored answers. Those that would change come first. */
  readonly answers: readonly {
    readonly text: string;
    readonly count: number;
    readonly now: Taken;
    /** Present when that differs. */
    readonly after?: Taken;
  }[];
  /** Warnings that the script does not have now. */
  readonly warnings: readonly string[];
}

/** `POST /api/editor/example`. It has a trial once the request names a choice's `event`. */
export interface Teaching {
  readonly choices: readonly { readonly event: string; readonly label: string; readonly keyword: boolean }[];
  readonly trial?: Trial;
}
