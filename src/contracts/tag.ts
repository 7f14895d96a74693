import type { Expression } from '../language/expression.js';
import type { Element, Node, Place, Syntax, Word } from '../language/tree.js';
import type { Value } from '../language/value.js';
import type {
  Attributes,
  Choose,
  Collect,
  Definition,
  Option,
  Part,
  Span,
  TaskWait,
  Template,
} from './definition.js';
import type { Style } from './media.js';
import type { CallInfo, Run, Variables } from './turn.js';

/** An element of the language. One declaration drives parsing, checking, help and running. */
export interface Tag<Loaded = unknown> extends Syntax {
  readonly description?: string;
  /** Fetches what the element needs, before anything is compiled. */
  load?(element: Element, loader: Loader): Promise<Loaded | undefined>;
  /** Runs when the scope that holds the element is entered, ahead of everything in it. */
  declare?(element: Element, script: Builder): void;
  /** Without this, the element's body is compiled as it stands. */
  compile?(element: Element, script: Builder, loaded: Loaded | undefined): void;
  /** How it shows in a document. Without this, it shows what it compiles to. */
  render?(element: Element, document: Renderer, loaded: Loaded | undefined): void;
  /** During a call: turns the text of a span that names this tag into words. */
  read?(text: string, params: Value, setting: { attributes: Attributes; language: string }): Run | undefined;
  /** During a call: runs an effect of this tag. It returns variables to set, or throws to fail. */
  run?(effect: EffectContext): Promise<Variables | undefined>;
}

export interface EffectContext {
  readonly args: readonly (readonly Run[])[];
  /** What the task's `values` came to. */
  readonly values: readonly Value[];
  /** Has the script go on with this one of the task's results, in place of `done`. */
  takeResult(name: string): void;
  readonly params: Value;
  readonly variables: Variables;
  readonly call: CallInfo;
  readonly flow: string;
  /** Aborted at the deadline. */
  readonly signal: AbortSignal;
  /** Unique to this run of this effect in this call. */
  readonly idempotencyKey: string;
}

export interface Reporter {
  error(id: string, message: string, at: Place): void;
  warn(id: string, message: string, at: Place): void;
}

export interface Resource {
  /** The name to show in diagnostics. */
  readonly file: string;
  readonly bytes: Uint8Array;
}

/** Reads files relative to the script that names them. What cannot be read is reported, and undefined. */
export interface Loader extends Reporter {
  /** The path of the flow's own script, within the flows folder. */
  readonly main: string;
  /** The flows folder, and the path within it of the file that holds the element. */
  readonly root: string;
  readonly path: string;
  file(path: Word): Promise<Resource | undefined>;
  /** A file by its path within the flows folder. Its absence is no error. */
  optional(path: string): Promise<Resource | undefined>;
  /** Notes a path within the flows folder whose change may change the flow. With a closing `/`, all under it. */
  dependOn(path: string): void;
  script(path: Word): Promise<Element | undefined>;
  /** Keeps bytes to be served to callers, and gives their id. */
  asset(bytes: Uint8Array, extension: string): Promise<string>;
}

type Block = () => void;

/** An element that serves a whole scope, such as a keyword. */
export interface Handler {
  readonly element: Element;
  /** The element that holds it. */
  readonly parent: Element;
  /** Compiles "run its body, then come back here". */
  run(): void;
}

export interface Choosing extends Pick<Choose, 'name' | 'list' | 'label' | 'key' | 'at'> {
  readonly body: (again: Block) => void;
  /** The body begins by reading the item back, and there the caller may name another. */
  readonly confirms?: boolean;
  /** Runs, with nothing asked, when the list has no items. */
  readonly empty?: Block;
}

export interface Listening {
  /** Names the prompt's state. By default, the words of the current element. */
  readonly label?: string;
  readonly message: Block;
  /** In `body`, calling `again` goes back to the prompt. */
  readonly options: readonly (Omit<Option, 'event'> & { readonly body: (again: Block) => void })[];
  readonly collect?: Omit<Collect, 'event'> & { readonly body: (again: Block) => void };
  readonly choose?: Choosing;
  /** The variable that keeps the answer, for a form to empty and to read back. */
  readonly answer?: { readonly name: string; readonly readBack: Template };
  /** It confirms an answer or a form, and minds corrections. Yes and no come first, with the place of what it confirms. */
  readonly corrects?: boolean;
  /** Asks "Did you mean…?" about an answer that the options' examples are only fairly sure of. */
  readonly clarify?: boolean;
  /** Used in turn, the last one repeating. With none, the built-in message is said. */
  readonly noinput: readonly Block[];
  readonly nomatch: readonly Block[];
  readonly giveup?: Block;
  readonly secret?: boolean;
}

export interface Form {
  /** What comes before the first prompt, from there to the last, and after it. Only `questions` is ever repeated. */
  readonly intro: Block;
  readonly questions: Block;
  readonly outro: Block;
  /** Takes the place of `outro` when there are values to read back. */
  confirm?(form: { readonly readBack: Block; readonly restart: Block; readonly discard: Block }): void;
}

export interface Task extends Omit<TaskWait, 'kind' | 'tag' | 'args' | 'options'> {
  /** Names its state, after the tag. By default, the element's first word does. */
  readonly label?: string;
  readonly args?: readonly Template[];
  readonly options?: Listening['options'];
  /** Compiles the text that goes with a handover. */
  readonly draft?: Block;
  /**
   * What follows each result. `done` and `failed` go on by default; `again` goes back to waiting.
   * A block named `hangup` takes the place of `done` when the caller has gone.
   */
  readonly on?: Readonly<Record<string, (again: Block) => void>>;
}

/** Something that a block does besides speaking and setting variables. An instant handover counts as an effect. */
export type StepKind = 'prompt' | 'handover' | 'effect' | 'jump';

/** What a tag compiles with. Blocks are called at once, to compile what happens in them. */
export interface Builder extends Reporter {
  /** The value of an attribute for the current element. */
  attribute(name: string): string | undefined;
  setAttribute(name: string, value: string, at: Place): void;
  /** Compiles the current element's children, without its clauses; or other nodes. */
  body(nodes?: readonly Node[]): void;
  /** Enters the scope of a clause. By default it compiles the clause's body. */
  inside<T = void>(clause: Element, block?: () => T): T;
  /** Compiles another file here. Under an `alias` nothing plays, and its targets become `alias.name`. */
  file(tree: Element, alias?: string): void;
  /** The text of nodes, to use as a value instead of saying it. */
  text(nodes?: readonly Node[]): Template;
  expression(source: string, at: Place): Expression | undefined;
  /** Checks a word as the name of a variable that is about to be set. */
  variable(name: Word): string;

  say(...parts: Part[]): void;
  /** Says a name's value; `@name` is an attribute. */
  lookup(name: string, at: Place): void;
  /** Says a built-in message. */
  message(name: string, values?: Readonly<Record<string, Template>>): void;
  emphasise(level: NonNullable<Span['emphasis']>, block: Block): void;
  /** What is said next starts a new utterance. */
  paragraph(): void;
  pause(ms: number): void;
  play(audio: { readonly url?: string; readonly asset?: string; readonly text: Template }): void;

  assign(name: string, value: { readonly text: Template } | { readonly value: Expression }): void;
  note(name: 'outcome' | 'language', text: Template): void;
  data(name: string, value: Value): void;

  location(name: Word): void;
  section(name: Word, block: Block): void;
  jump(target: Word): void;
  detour(target: Word): void;
  /** Checks that a section or location exists, without going there. */
  refer(target: Word): void;
  /** With `reject`, a call that has not been answered yet is refused. */
  exit(how?: { readonly reject?: boolean }): void;
  branch(
    test: { readonly condition: Expression } | { readonly media: readonly string[] },
    yes: Block,
    no?: Block,
  ): void;
  repeat(name: string, list: Expression, block: Block): void;
  /** Sets a variable to the first item for which the condition holds. */
  find(name: string, list: Expression, condition: Expression, found: Block, missing?: Block): void;
  /** Returns to the question before. */
  back(): void;
  /** A way into the flow besides its start. It is never part of the normal order. One that is `unheard` runs without the caller. */
  entry(name: string, block: Block, options?: { readonly unheard?: true; readonly topLevel?: true }): void;
  hasEntry(name: string): boolean;

  /** The elements with this tag in the scopes around the current one, innermost first. */
  handlers(tag: string): readonly Handler[];
  /** Compiles the current element as a handler, whether or not a prompt uses it. */
  defineHandler(): void;
  listen(listening: Listening): void;
  /** Lets an answer at any of some prompts give the values of the others. */
  form(form: Form): void;
  /** Waits for the current tag's `run`. */
  effect(task: Task): void;
  /** Waits for the channel or the host to carry out a handover that `register.handover` declares. */
  handOver(name: string, task: Task): void;
  /** Compiles a block in which some kinds of step are errors. `reason` follows the element's name in the message. */
  forbid(kinds: readonly StepKind[], reason: string, block: Block): void;
  /** Runs once the whole machine is built. */
  afterwards(finish: (definition: Definition) => void): void;
}

/** What a tag renders with: all that it compiles with, and what only a document has. */
export interface Renderer extends Builder {
  /** The medium that is being built. */
  readonly medium: string;
  heading(level: number, block: Block): void;
  /** An item of a list. Items that follow one another make one list. */
  item(block: Block): void;
  style(style: Style, block: Block): void;
  /** A link to a URL, a section or a location. */
  link(target: Word, block: Block): void;
  /**
   * Markup for web media, which nothing escapes; other media get what `block` says. A function is given that as
   * HTML, to put markup around it.
   */
  html(markup: string | ((content: string) => string), block: Block): void;
}
