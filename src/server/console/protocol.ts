// What the console and its server say to each other. The browser imports these types, and no code, from here.

import type { Diagnostic } from '../../language/diagnostic.js';
import type { Diagram } from '../../plugins/formats/graph/diagram.js';

/** What the live socket sends: something has changed, and the API has the rest. */
export interface News {
  readonly topic: 'flows' | 'calls';
}

/** `GET /api/flows` answers an array of these. */
export interface FlowSummary {
  readonly name: string;
  /** What new calls get. Null for a script that has never compiled. */
  readonly version: string | null;
  readonly errors: number;
  readonly warnings: number;
}

/** `GET /api/flows/:name`: the script as it is saved. With `?version=`, as a call had it. */
export interface FlowDetail {
  readonly name: string;
  readonly version: string | null;
  /** The script first, then the files that it uses. */
  readonly sources: readonly { readonly file: string; readonly text: string }[];
  readonly diagnostics: readonly Diagnostic[];
  /** While the script has errors, this and `version` are those of its last good version. */
  readonly diagram: Diagram | null;
}
