import type { Element, Place } from '../language/tree.js';
import type { AnswerType } from './answer-type.js';
import type { Eventually } from './deadline.js';
import type { Attributes, Definition } from './definition.js';
import type { Filter } from './filter.js';
import type { HandoverDefinition } from './handover.js';
import type { Hooks, Question, Utterance } from './hooks.js';
import type { Logger } from './logger.js';
import type { MediaExport, Transcript } from './media.js';
import type { DeployTarget, Publisher } from './site.js';
import type { Speak, Synthesiser } from './synthesiser.js';
import type { Builder, EffectContext, Reporter, Tag } from './tag.js';
import type { CallInfo, Input, Variables } from './turn.js';
import { UserError } from './user-error.js';

export interface Manifest {
  readonly name: string;
  readonly description?: string;
  readonly usage?: string;
  readonly help?: string;
  readonly tags?: readonly string[];
  readonly mediaTypes?: readonly string[];
  readonly deployTargets?: readonly string[];
  readonly importTypes?: readonly string[];
  readonly exportTypes?: readonly string[];
}

/** The lists in a manifest. */
export const ROLES = ['tags', 'mediaTypes', 'deployTargets', 'importTypes', 'exportTypes'] as const;

export interface Plugin {
  /** A later plugin with the same id replaces this one. */
  readonly id?: string;
  readonly manifest: Manifest;
  /** It ships with Wordscript, so a user's plugin may shadow what it registers. */
  readonly standard?: boolean;
  /** The file that it was loaded from, for messages. */
  readonly file?: string;
  install(context: PluginContext): unknown;
}

export interface PluginContext {
  readonly hooks: Hooks;
  readonly register: Register;
  readonly logger: Logger;
  /** What all the plugins have registered. It is complete once they are installed. */
  readonly registered: Registered;
}

/** What an inherited attribute can affect: the whole flow, prompts, what is said, lookups, or `set`. */
export type Affected = 'flow' | 'prompts' | 'speech' | 'values' | 'variables';

export interface Attribute {
  readonly description?: string;
  /** The tags that it belongs on. Such an attribute holds for its own element only. */
  readonly on?: readonly string[];
  /** For an inherited attribute. It gets a warning where it stands around none of these, and no tag reads it. */
  readonly affects?: readonly Affected[];
  /** Throws an error that says what is wrong with the value. */
  validate?(value: string): unknown;
  /** Compile something before and after the whole of a script whose file has the attribute. */
  opens?(script: Builder, at: Place): void;
  closes?(script: Builder): void;
}

export interface ActionContext extends Omit<EffectContext, 'args' | 'params' | 'values' | 'takeResult'> {
  readonly args: readonly string[];
}

/** Returns the variables to set, or throws to run the element's `else`. */
export type ActionFunction = (context: ActionContext) => unknown;

export interface PluginAction {
  /** The variables that it sets, for `wordscript check`. */
  readonly sets?: readonly string[];
  readonly run: ActionFunction;
}

export interface LookupContext {
  readonly call: CallInfo;
  readonly flow: string;
  readonly variables: Variables;
  /** What tags gave to `script.data`, such as imported files. */
  readonly data: Variables;
  /** The attributes in force where the lookup stands. */
  readonly attributes: Attributes;
  readonly language: string;
  /** The conversation's clock, in milliseconds. */
  readonly now: number;
}

/** Gives the value of `namespace.path`. */
export type LookupFunction = (path: string, context: LookupContext) => unknown;

export interface Lookup {
  /** All the names in the namespace, when they are known: `wordscript check` then finds misspellings. */
  readonly names?: readonly string[] | ((data: Variables) => readonly string[]);
  /** Only a call can answer it, so a document shows a placeholder. */
  readonly live?: boolean;
  readonly get: LookupFunction;
}

/** An object's `get` is called as a method, since it may use `this`. */
export const askLookup = (lookup: Lookup | LookupFunction, path: string, context: LookupContext): unknown =>
  typeof lookup === 'function' ? lookup(path, context) : lookup.get(path, context);

export interface CheckContext extends Reporter {
  readonly definition: Definition;
}

export interface ImportContext {
  /** The file's name, for messages. */
  readonly file: string;
  /** Tells the user of something that has no equivalent, and what to supply. */
  warn(message: string): void;
  /** The files that it may refer to: those given after it, or else those of its folder with the same extension. */
  readonly beside?: () => readonly { readonly file: string; readonly text: string }[];
}

export interface Importer {
  /** The extensions that it takes, besides its own name. */
  readonly extensions?: readonly string[];
  /** Gives the script's text, or throws an error that names the cause. */
  convert(text: string, context: ImportContext): Eventually<string>;
}

export interface ExportContext {
  readonly definition: Definition;
  /** The script's text. */
  readonly source: string;
  /** The script as it was parsed, without the files that it includes. */
  readonly tree: Element;
  /** The command's other options, such as `language`. */
  readonly options: Readonly<Record<string, string | undefined>>;
}

/** What each kind of registration takes, besides a name. */
export interface Kinds {
  tag: Tag;
  attribute: Attribute;
  /** Asked for by `[[collect NAME TYPE]]`. */
  type: AnswerType;
  action: PluginAction | ActionFunction;
  lookup: Lookup | LookupFunction;
  /** Something that a channel carries out for a script. A tag compiles to it with `script.handOver`. */
  handover: HandoverDefinition;
  check: (context: CheckContext) => void;
  /** Gets every utterance, with its spoken form as `text`. */
  speech: (utterance: Utterance) => unknown;
  /** Gets every utterance, with its written form as `text`. */
  print: (utterance: Utterance) => unknown;
  /**
   * Answers a prompt when `next()` is given nothing; or, with `heard`, rewords an answer that was not
   * understood. Undefined passes to the next source.
   */
  interact: (question: Question, heard?: Input) => Eventually<Input | undefined>;
  /** Loads a path that is relative to the flows folder `root`. Undefined passes to the next loader. */
  resource: (path: string, context: { readonly root: string }) => Eventually<string | Uint8Array | undefined>;
  /** Turns a file of another format into a script. Its name is the format's, or an extension. */
  import: Importer | Importer['convert'];
  export: (context: ExportContext) => Eventually<string>;
  filter: Filter;
  /** Chosen by `[[@ voice: name]]`. */
  voice: Synthesiser | Speak;
  /** Makes files from all the scripts of a site, such as its index. */
  publish: Publisher;
  deploy: DeployTarget;
  /** Makes the files of the medium with this name. */
  mediaExport: MediaExport;
  /** Writes a script or a stored call in the format with this name, which is also its files' extension. */
  transcript: (transcript: Transcript) => Eventually<string>;
}

export type Register = {
  readonly [Kind in Exclude<keyof Kinds, 'tag'>]: (name: string, value: Kinds[Kind]) => void;
} & {
  tag<Loaded>(name: string, tag: Tag<Loaded>): void;
};

export type Registered = { readonly [Kind in keyof Kinds]: ReadonlyMap<string, Kinds[Kind]> } & {
  readonly plugins: readonly Plugin[];
};

/** Throws when a factory's options are not what it takes. Each rule gives what was expected, or undefined. */
export function checkOptions(
  plugin: string,
  options: object,
  rules: Readonly<Record<string, (value: unknown) => string | undefined>>,
): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new PluginError(`Plugin "${plugin}" takes its options as an object.`);
  }
  for (const [option, value] of Object.entries(options)) {
    const known = Object.keys(rules);
    if (!known.includes(option)) {
      const offer = known.length ? `Its options are: ${known.join(', ')}.` : 'It takes none.';
      throw new PluginError(`Plugin "${plugin}" has no option "${option}". ${offer}`);
    }
    const expected = value === undefined ? undefined : rules[option]?.(value);
    if (expected) throw new PluginError(`Plugin "${plugin}": option "${option}" must be ${expected}.`);
  }
}

/** A plugin, or the set of plugins, cannot be used as given. */
export class PluginError extends UserError {
  override readonly name = 'PluginError';
}
