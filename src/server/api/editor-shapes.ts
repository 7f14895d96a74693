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
