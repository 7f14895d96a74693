// The compiled form of a script: an XState machine's config, as plain JSON.
// Calls in progress keep theirs in the store, so a change here must go on reading every earlier `format`.

import type { Expression } from '../language/expression.js';
import type { Place } from '../language/tree.js';
import type { Value } from '../language/value.js';

export const FORMAT = 2;

export type Attributes = Readonly<Record<string, string>>;

/** Where something stands: its place, and the index of its attributes in `meta.scopes` (0 when absent). */
export interface Site {
  readonly at: Place;
  readonly scope?: number;
}

/** A piece of text that is more than its letters. */
export interface Span {
  /** A lookup, with its place. */
  readonly name?: string;
  readonly at?: Place;
  readonly content?: Template;
  readonly emphasis?: 'strong' | 'moderate';
  /** The tag whose `read` turns the content into words, and what that is given. */
  readonly tag?: string;
  readonly params?: Value;
  /** Where the link before it leads. It is written out in SMS and chat, and is nothing elsewhere. */
  readonly address?: Template;
  /** The author did not write it, so translators see only its content. */
  readonly implied?: true;
}

export type Part = string | Span;
export type Template = readonly Part[];

export interface Say extends Site {
  readonly parts: Part[];
  /** How it meets what was said before: with no space, or as a new paragraph. Otherwise a space. */
  readonly join?: 'tight' | 'paragraph';
}

/** A list, and the variable that one of its items goes into. */
export interface Items extends Site {
  readonly name: string;
  readonly list: Expression;
}

export interface Find extends Items {
  readonly condition: Expression;
}

/** One of a form's prompts. Its value is `given` by another answer, and `settled` once its body has run. */
export interface Field {
  readonly form: string;
  readonly name: string;
  readonly is: 'given' | 'settled';
}

export interface FormQuestion {
  readonly name: string;
  /** It is a `choose`. */
  readonly chosen?: true;
}

/** A variable, and how a form says it back. */
export interface ReadBack {
  readonly name: string;
  readonly readBack: Template;
  readonly unit?: string;
}

/** The event of an answer that changes a value which was given before. */
export const CORRECTION = 'correction';
/** The event of an answer that gives only values which a form has yet to ask for. */
export const OTHER_VALUES = 'other values';

export type Miss = 'noinput' | 'nomatch';
type Named<Type extends string, Params> = { readonly type: Type; readonly params: Params };

export type Action =
  | Named<'say', Say>
  /** One of the built-in messages, in the conversation's language. */
  | Named<'message', Site & { readonly name: string; readonly values?: Readonly<Record<string, Template>> }>
  /** Lists the choices of a prompt. */
  | Named<'choices', { readonly prompt: string }>
  | Named<'pause', Site & { readonly ms: number }>
  | Named<'play', Site & { readonly url?: string; readonly asset?: string; readonly text: Template }>
  /** What is said from here on belongs to the coming prompt, and may be interrupted. */
  | { readonly type: 'ask' }
  /** What is said from here on is not heard: it is the text of the coming handover. */
  | { readonly type: 'draft' }
  | Named<'set', Site & { readonly name: string; readonly text?: Template; readonly value?: Expression }>
  /** Stores the variables that the event brings: an answer, or the results of an effect or a handover. */
  | Named<'receive', { readonly names: readonly string[]; readonly secret?: true }>
  | Named<'note', Site & { readonly name: 'outcome' | 'language'; readonly text: Template }>
  | Named<'missed', { readonly prompt: string; readonly kind: Miss }>
  | Named<'answered', { readonly prompt: string }>
  /** `within` lists the sections around the target: detours into any other are dropped. */
  | Named<'go', { readonly at: Place; target: string; within?: readonly string[] }>
  | Named<'exit', { readonly at: Place }>
  /** The call is about to end, and is refused if it has not been answered. */
  | Named<'reject', { readonly at: Place }>
  | Named<'detour', { readonly at: Place; target: string; readonly from: number }>
  | { readonly type: 'return' }
  /** Begins a form, with what the sentence that led to it gave for `fields`. */
  | Named<'startForm', { readonly form: string; readonly fields: readonly string[] }>
  /** Notes that the event's values are given. After `correct`, the form is gone through again in this order. */
  | Named<'fill', { readonly form: string }>
  | Named<'correct', { readonly form: string; readonly order: readonly FormQuestion[] }>
  | Named<'endForm', { readonly form: string }>
  | Named<'mark', Omit<Field, 'is'> & Partial<Field>>
  | Named<'readBack', Site & { readonly items: readonly ReadBack[] }>
  /** Sets the variable to the first item that fits, or unsets it. */
  | Named<'find', Find>
  /** Reads out the items of the coming prompt's `choose`. */
  | { readonly type: 'offer' }
  /** Asks whether the option that was remembered for a prompt is the one. */
  | Named<'suggest', { readonly prompt: string }>
  /** Remembers the items or the option that the event brings, as those that may be meant. */
  | Named<'narrow', { readonly name: string }>
  /** Sets the variable to the item that the event brings, or else to the one that was remembered. */
  | Named<'pick', Items & { readonly secret?: true }>
  /** Undoes what was done since the question before. Its state leads to that question. */
  | { readonly type: 'back' }
  | Named<'startLoop', { readonly loop: string }>
  | Named<'nextItem', Site & { readonly loop: string; readonly name: string; readonly list: Expression }>;

export type Guard =
  | Named<'if', Site & { readonly condition: Expression }>
  | Named<'medium', { readonly media: readonly string[] }>
  | Named<'hasItem', Site & { readonly loop: string; readonly list: Expression }>
  | Named<'found', { readonly name: string }>
  | Named<'hasChoices', Items & { readonly label: Template }>
  | Named<'guessed', { readonly prompt: string; readonly index: number }>
  | Named<'onlyOneFits', { readonly name: string }>
  | Named<'lastAttempt', { readonly prompt: string; readonly attempts: number }>
  | Named<'missedBefore', { readonly prompt: string; readonly kind: Miss; readonly times: number }>
  | Named<'field', Field>
  | Named<'returnsTo', { readonly from: number }>;

export interface Transition {
  guard?: Guard;
  actions?: Action[];
  target?: string;
  reenter?: true;
}

/** A sentence that means an option. */
export interface Example {
  readonly text: string;
  readonly at: Place;
}

/** The events that lead to "Did you mean…?", and from it to another option than the one that was guessed. */
export const UNSURE = 'unsure';
export const CORRECTED = 'another answer';
/** The phrases that such a follow-up keeps for itself. */
export const POLAR = /^(?:yes|no|s[ií]|oui|non|ja|nein)$/i;

/** A response or keyword: the event that the machine gets, and what picks it. */
export interface Option {
  readonly event: string;
  readonly keys: readonly string[];
  readonly phrases: readonly string[];
  readonly examples?: readonly Example[];
  readonly keyword?: true;
  readonly at: Place;
}

export interface Collect {
  readonly event: string;
  readonly name: string;
  /** The name of an answer type. */
  readonly type: string;
  readonly length?: { readonly min: number; readonly max: number };
  readonly min?: string;
  readonly max?: string;
  /** The other attributes that were written for its type. */
  readonly attributes?: Attributes;
  readonly at: Place;
}

/** A choice among the items of a list. Besides `event`, its prompts take `narrow NAME`, and follow-ups `no NAME`. */
export interface Choose extends Items {
  readonly event: string;
  readonly label: Template;
  readonly key?: Expression;
  /** Set at a follow-up, which asks about the one or the few items that fit an answer, or confirms one. */
  readonly stage?: 'one' | 'few' | 'confirm';
}

/** Waits for the caller. Besides its options' events it takes `noinput`, `nomatch` and `repeat`. */
export interface PromptWait {
  readonly kind: 'prompt';
  readonly options: readonly Option[];
  readonly collect?: Collect;
  /** The prompts whose values an answer here may give. In a form, the first `earlier` of them come before it. */
  readonly fields?: readonly string[];
  readonly earlier?: number;
  /** It reads those values back. Its first two options are yes and no. */
  readonly confirms?: true;
  readonly choose?: Choose;
  /** It is the "Did you mean…?" of the prompt at this state. */
  readonly clarifies?: string;
  readonly secret?: true;
}

/**
 * Waits for work outside the machine, then takes `done` or `failed`. An effect is run by its tag; a handover
 * is carried out by the channel or the host.
 */
export interface TaskWait {
  readonly kind: 'effect' | 'handover';
  readonly tag: string;
  readonly args: readonly Template[];
  /** Worked out for an effect, each with its type. */
  readonly values?: readonly Expression[];
  readonly params?: Value;
  /** Variables that it reads besides those in `args`, and those that it sets. */
  readonly reads?: readonly string[];
  readonly sets?: readonly string[];
  /** Milliseconds after which an effect has failed. */
  readonly deadline?: number;
  /** The script has its own steps for when this handover fails. */
  readonly hasElse?: true;
  /** Its draft is spoken to another party, as a whisper is, and is not a text. */
  readonly spoken?: true;
  /** What the caller may choose while it waits. Any other answer is the event `nomatch`. */
  readonly options?: readonly Option[];
  /** Copied from the handover's definition, so that checks and published pages can do without its plugin. */
  readonly standIn?: string;
  readonly instant?: boolean;
  readonly listens?: boolean;
}

export interface StateMeta extends Site {
  readonly kind: 'start' | 'end' | 'location' | 'section' | 'handler' | 'branch' | 'junction' | 'wait';
  /** The author's words for it. */
  readonly label: string;
  /** The state that opens the innermost section or handler around it. */
  readonly section?: string;
  /** It comes from an imported script, most of which a flow may never use. */
  readonly imported?: true;
  /** It starts an entry that runs without the caller, such as `finally`. */
  readonly unheard?: true;
  readonly wait?: PromptWait | TaskWait;
}

export interface State {
  meta: StateMeta;
  type?: 'final';
  entry?: Action[];
  always?: Transition[];
  on?: Record<string, Transition[]>;
}

export interface Definition {
  readonly id: string;
  readonly initial: string;
  readonly options: { readonly maxIterations: number };
  readonly states: Readonly<Record<string, State>>;
  /** Ways in besides the start, such as `voicemail`. Their targets begin with a full stop. */
  readonly on?: Readonly<Record<string, Transition[]>>;
  readonly meta: {
    readonly format: number;
    /** The flow's name. */
    readonly name: string;
    /** The attributes in force in each scope. The first is the file's. */
    readonly scopes: readonly Attributes[];
    /** Imported data, by name. */
    readonly data: Record<string, Value>;
    /** Every pattern of a `matches`, to be compiled before any call. */
    readonly patterns: readonly string[];
    /** Translations by language, each from a message to its translation. */
    readonly catalogues: Record<string, Readonly<Record<string, string>>>;
  };
}

/** A state's transitions, each with its event; an eventless one has the empty event. */
export function transitionsOf(state: Pick<State, 'always' | 'on'>): [event: string, Transition][] {
  const found: [string, Transition][] = [];
  for (const transition of state.always ?? []) found.push(['', transition]);
  for (const event in state.on)
    for (const transition of state.on[event] ?? []) found.push([event, transition]);
  return found;
}

/** The lookups in a template, at any depth. */
export function lookupsIn(template: Template): Span[] {
  return template.flatMap((part) =>
    typeof part === 'string' ? [] : part.name === undefined ? lookupsIn(part.content ?? []) : [part],
  );
}
