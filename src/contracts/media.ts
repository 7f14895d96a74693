// A script as a document: the one rendering that every medium is made from.

import type { Place } from '../language/tree.js';
import type { Eventually } from './deadline.js';
import type { Attributes, Collect, Definition } from './definition.js';
import type { Choice, Run, Variables, Voice } from './turn.js';

export type Style = 'i' | 'b' | 'u' | 'em' | 'strong';

export interface Marks {
  readonly styles?: readonly Style[];
  /** A URL that is safe to link to, or `#` and the id of a section or location. */
  href?: string;
}

export type Inline = Marks &
  (
    | ({ readonly type: 'text'; readonly voice: Voice } & Run)
    /** Stands for what only a live call knows. `text` names it. */
    | { readonly type: 'placeholder'; readonly text: string }
    | { readonly type: 'pause'; readonly ms: number }
    /** Audio at a URL, or among the context's `assets`. The content stands in where there is no sound. */
    | { readonly type: 'clip'; readonly url?: string; readonly asset?: string; readonly content: Inline[] }
    /** The author's own HTML. The content stands in everywhere else. */
    | { readonly type: 'html'; readonly html: string; readonly content: Inline[] }
  );

export interface Answer extends Choice {
  /** Unique in the document, like the ids of headings, sections and locations. */
  readonly id: string;
  readonly blocks: Block[];
}

interface Target {
  readonly name: string;
  readonly id: string;
  /** In a translation, what stands for the name. It is empty when nothing does. */
  readonly title?: string;
}

/** Puts the author's own HTML around some more. */
export type Wrapper = (content: string) => string;

export type Block = {
  readonly at: Place;
  /** Outermost first. Neighbours that have the same one stand in it together. */
  readonly wrappers?: readonly Wrapper[];
} & (
  | { readonly type: 'heading'; readonly level: number; readonly id: string; readonly content: Inline[] }
  | { readonly type: 'paragraph'; readonly content: Inline[] }
  | { readonly type: 'list'; readonly items: Block[][] }
  | ({ readonly type: 'section'; readonly blocks: Block[] } & Target)
  | ({ readonly type: 'location' } & Target)
  /** A `go`, or a `detour`, which `returns`. It has no `target` when this medium leaves that out. */
  | { readonly type: 'jump'; readonly name: string; readonly returns: boolean; target?: string }
  /** `blocks` is the message. */
  | {
      readonly type: 'prompt';
      readonly blocks: Block[];
      readonly answers: readonly Answer[];
      readonly collect?: Pick<Collect, 'name' | 'type'> & { readonly blocks: Block[] };
    }
  /** An `if` or `each` that only a live call can work out. The label is like `if due > 0`. */
  | {
      readonly type: 'condition';
      readonly label: string;
      readonly blocks: Block[];
      readonly otherwise: Block[];
    }
  /** What a call does here, such as `exit`, `transfer` or `request`. `blocks` is the text of an `sms`. */
  | { readonly type: 'step'; readonly name: string; readonly content: Inline[]; readonly blocks: Block[] }
  /** Words off the main path, such as a `nomatch` or a `voicemail`. Only a proof-reader wants them. */
  | { readonly type: 'aside'; readonly label: string; readonly blocks: Block[] }
);

export interface Document {
  /** What its files are named after: the flow's name, and for a translation `.` and the language. */
  readonly name: string;
  readonly title: string;
  readonly language: string;
  /** The attributes of the script's file. */
  readonly attributes: Attributes;
  readonly blocks: readonly Block[];
}

export interface BuiltFile {
  /** Within the output folder, with `/`. */
  readonly path: string;
  readonly content: string | Uint8Array;
  /** How long a recording plays. */
  readonly seconds?: number;
}

/** The parts of a web page. All but the title and the language are HTML. */
export interface Page {
  readonly title: string;
  readonly language: string;
  readonly content: string;
  readonly head?: string;
  /** A site's navigation. */
  readonly nav?: string;
  /** Stylesheets, added after the standard one. */
  readonly styles?: readonly string[];
  /** Takes the standard layout's place. It holds `{{content}}`, and may hold any other part in that way. */
  readonly layout?: string;
}

export interface MediaContext {
  readonly document: Document;
  readonly definition: Definition;
  /** Those given for the build, without any secret. */
  readonly variables: Variables;
  /** The local clips, by `asset`. */
  readonly assets: ReadonlyMap<string, Uint8Array>;
  /** A file by its path from the script, which the build then depends on. */
  read(path: string): Promise<Uint8Array | undefined>;
  /** The text of the stylesheets that the `style` attribute names. */
  styles(): Promise<string[]>;
  /** A whole web page around some HTML, in the script's `layout` and `style`. */
  page(content: string, head?: string): Promise<string>;
  /** Tells the user something about the result, such as its length. */
  note(text: string): void;
}

/** Makes the files of a medium, or throws an error that names the cause and the mend. */
export type MediaExport = (context: MediaContext) => Eventually<readonly BuiltFile[]>;

export interface TranscriptLine {
  /** Who speaks; or a heading, or a note of what happens. */
  readonly kind: 'script' | 'caller' | 'heading' | 'note';
  readonly text: string;
  /** As it is said, when that differs. */
  readonly spoken?: string;
  /** How many answers and conditions it stands inside. */
  readonly depth: number;
  /** The line of a script, or the time into a call. */
  readonly where: string;
}

/** A script or a stored call, line by line. Secrets are already masked. */
export interface Transcript {
  readonly title: string;
  readonly language: string;
  readonly facts: Readonly<Record<string, string>>;
  readonly lines: readonly TranscriptLine[];
}
