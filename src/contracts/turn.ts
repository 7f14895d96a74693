import type { Value } from '../language/value.js';
import type { Collect } from './definition.js';

export type Variables = Readonly<Record<string, Value>>;

/** Who a conversation is with. Scripts read it as `call.from` and so on. */
export interface CallInfo {
  readonly id: string;
  /** `phone`, `robocall`, `sms`, `chat`, `terminal`, or a plugin's. */
  readonly medium: string;
  readonly direction: 'inbound' | 'outbound';
  readonly from?: string;
  readonly to?: string;
  /** The script is running on, unheard, after the conversation has ended. */
  readonly over?: true;
}

/** A stretch of an utterance that is spoken in one way. */
export interface Run {
  /** As it is written. */
  readonly text: string;
  /** As it is said, when that differs. */
  readonly spoken?: string;
  /** `spoken` is the author's own alias for the written form. */
  readonly alias?: true;
  /** SSML's `interpret-as` for the written form, for voices that have it. */
  readonly interpretAs?: string;
  readonly phoneme?: string;
  readonly emphasis?: 'strong' | 'moderate';
  /** It is a looked-up value or a plugin's rewording, and not the author's text. */
  readonly value?: true;
  readonly secret?: true;
}

export interface Voice {
  readonly language: string;
  readonly name?: string;
  readonly rate?: string;
  readonly pitch?: string;
  readonly volume?: string;
}

/** One thing to perform. Those marked `asking` belong to the prompt, and the caller may interrupt them. */
export type Cue = {
  readonly asking?: true;
} /** With an `asset`, a call plays that recording of the words. */ & (
  | { readonly type: 'speech'; readonly runs: readonly Run[]; readonly voice: Voice; readonly asset?: string }
  | { readonly type: 'pause'; readonly ms: number }
  | { readonly type: 'audio'; readonly url?: string; readonly asset?: string; readonly text: string }
);

export interface Choice {
  readonly keys: readonly string[];
  readonly phrases: readonly string[];
  /** Given only to an `interact` source that may reword an answer. */
  readonly examples?: readonly string[];
  readonly keyword?: true;
}

export interface Prompt {
  readonly kind: 'prompt';
  readonly choices: readonly Choice[];
  /** The value that is asked for, with what its type declares of how to listen. */
  readonly collect?: Pick<Collect, 'type' | 'length'> & {
    readonly hints?: readonly string[];
    readonly keyCount?: number;
    readonly pauses?: boolean;
    readonly inputMode?: string;
  };
  readonly input: 'speech' | 'keys' | 'both';
  /** Milliseconds of silence that count as no input. */
  readonly timeout: number;
  readonly bargein: boolean;
  /** Milliseconds of silence that end a spoken answer, when the script sets that. */
  readonly speechTimeout?: number;
  /** The script's own words for the recogniser. */
  readonly hints?: readonly string[];
  /** Its message names its own choices, so none is lent a number. */
  readonly unnumbered?: true;
  /** The recognition language. */
  readonly language: string;
  readonly secret?: true;
}

/** Something for the channel or the host to carry out: `transfer`, `queue`, `record`, `sms` and the like. */
export interface Handover {
  readonly kind: 'handover';
  readonly name: string;
  readonly args: readonly string[];
  readonly params?: Value;
  /** The message of an `sms`, or the words of a whisper. */
  readonly text?: string;
  /** A whisper, to perform. */
  readonly cues?: readonly Cue[];
  /** What the caller may choose meanwhile, or a message that they may type: answer with `speech` or `keys` in place of a result. */
  readonly prompt?: Prompt;
  /** The caller gives a secret, such as a card's number. Keep no audio of it. */
  readonly secret?: true;
}

export interface End {
  readonly kind: 'end';
  readonly reason: 'completed' | 'hangup' | 'failed';
  /** The script refused the call. */
  readonly rejected?: true;
}

/** What the other party did, or how a handover or effect went. */
export interface Input {
  readonly speech?: string;
  readonly keys?: string;
  /** How sure the recogniser is of `speech`, from 0 to 1. */
  readonly confidence?: number;
  readonly silence?: boolean;
  /** `done` or `failed`; for a queue also `waiting`. */
  readonly result?: string;
  /** More about the result, for reports: `busy`, or why a request failed. */
  readonly detail?: string;
  /** The variables that come with a result. */
  readonly variables?: Variables;
  /** What a handover brings back, such as a recording's URL. */
  readonly value?: Value;
  /** Leaves the normal order for one of the flow's other ways in, such as `voicemail`. */
  readonly entry?: string;
  readonly hangup?: boolean;
  /** The caller broke into the last reply, having heard these words, which took `ms`. */
  readonly interrupted?: { readonly heard: string; readonly ms: number };
}

/** What settled an answer. `label` is an item of a `choose`, and `plugin` an `interact` source. */
export type MatchedBy = 'keys' | 'phrase' | 'examples' | 'label' | 'value' | 'plugin';

interface Heard {
  readonly speech?: string;
  readonly keys?: string;
  readonly confidence?: number;
}

/** What happened in a conversation. The store keeps these, and hooks get them. Secrets are already masked. */
export type CallEvent = { readonly state: string; readonly file: string; readonly line: number } & (
  | { readonly type: 'start' }
  | {
      readonly type: 'transition';
      readonly to: string;
      readonly event: string;
      /** In the store, how many more times a silent loop took it. Those are not listed. */
      readonly repeats?: number;
    }
  | { readonly type: 'speech'; readonly text: string; readonly spoken?: string }
  | { readonly type: 'audio'; readonly text: string; readonly source: string }
  | { readonly type: 'ask' }
  | { readonly type: 'interrupt'; readonly heard: string; readonly ms: number }
  | ({ readonly type: 'heard' } & Heard)
  | {
      readonly type: 'match';
      readonly event: string;
      readonly value?: Value;
      /** Calls that 0.1.0 stored lack it. */
      readonly by?: MatchedBy;
      /** How well the examples fit, from 0 to 1. */
      readonly score?: number;
      readonly confidence?: number;
      /** Around a "Did you mean…?": the event of the option that is asked about, or that is taken. */
      readonly meant?: string;
    }
  | ({ readonly type: 'nomatch' } & Heard)
  | { readonly type: 'noinput' }
  | { readonly type: 'task'; readonly name: string; readonly text: string }
  | {
      readonly type: 'result';
      readonly name: string;
      readonly result: string;
      readonly detail?: string;
      readonly value?: Value;
    }
  | { readonly type: 'outcome'; readonly outcome: string }
  | {
      readonly type: 'end';
      readonly reason: End['reason'];
      readonly outcome?: string;
      readonly detail?: string;
    }
);
