import type { Element } from '../language/tree.js';
import type { Definition } from './definition.js';
import { Hook, type Tappable } from './hook.js';
import type { Logger } from './logger.js';
import type { BuiltFile } from './media.js';
import type { CallEvent, CallInfo, Prompt } from './turn.js';

/** What every event of a conversation says of itself. */
export interface About {
  /** The call's id. */
  readonly call: string;
  readonly flow: string;
  readonly state: string;
  readonly file: string;
  readonly line: number;
}

export interface Utterance extends About {
  /** As it is written. */
  readonly text: string;
  /** As it is said. */
  readonly spoken: string;
}

export interface Question extends About, Prompt {
  /** The prompt's message. */
  readonly text: string;
}

/** A moment of the caller's audio. */
export interface AudioFrame extends About {
  /** Mono PCM. */
  readonly samples: Int16Array;
  readonly sampleRate: number;
  /** Milliseconds from the start of the stream. */
  readonly timestamp: number;
  /** How many of this call's frames the tap has missed so far, by being slow. */
  readonly dropped: number;
  /** How many were kept from it because a secret was being asked for. */
  readonly withheld: number;
  /** The stream has ended. This frame has no samples, and is never dropped. */
  readonly last: boolean;
}

/** The final result of one of a campaign's contacts. */
export interface ContactResult {
  readonly campaign: string;
  readonly flow: string;
  readonly row: number;
  readonly phone: string;
  /** The contact's columns. */
  readonly fields: Readonly<Record<string, string>>;
  readonly outcome: string;
  readonly reason: string | null;
  readonly attempts: number;
  /** The id of the last call that was placed to it. */
  readonly call: string | null;
  readonly simulated: boolean;
}

type Told<Type extends CallEvent['type']> = About & Extract<CallEvent, { type: Type }>;
/** `text` is the speech or the keys, whichever came. */
type Heard<Type extends CallEvent['type']> = Told<Type> & { readonly text: string };

interface Events {
  plugins: {
    willInstall: { readonly plugins: readonly string[] };
    didInstall: { readonly plugins: readonly string[] };
    willStop: Record<never, never>;
  };
  script: {
    willParse: { readonly flow: string; readonly file: string; readonly text: string };
    didParse: { readonly flow: string; readonly file: string; readonly tree: Element };
    didCompile: { readonly flow: string; readonly file: string; readonly definition: Definition };
  };
  call: {
    didStart: Told<'start'> & Omit<CallInfo, 'id'>;
    didTransition: Told<'transition'> & { readonly from: string };
    didEnd: Told<'end'>;
  };
  speech: { willSpeak: Utterance; didSpeak: Utterance; didHear: Heard<'heard'> };
  prompt: { willAsk: Question; didMatch: Told<'match'>; noMatch: Heard<'nomatch'>; noInput: Told<'noinput'> };
  audio: { didReceive: AudioFrame };
  campaign: { didSettle: ContactResult };
  build: {
    didFinish: { readonly flow: string; readonly medium: string; readonly files: readonly BuiltFile[] };
  };
}

export type Hooks = {
  readonly [G in keyof Events]: { readonly [H in keyof Events[G]]: Tappable<Events[G][H]> };
};
export type HookSet = {
  readonly [G in keyof Events]: { readonly [H in keyof Events[G]]: Hook<Events[G][H] & object> };
};

export function createHooks(logger: Logger): HookSet {
  const hook = <Event extends object>(
    name: string,
    replaces?: (result: Partial<NoInfer<Event>>) => boolean,
  ): Hook<Event> => new Hook(name, logger, replaces);
  const hasText = (result: { text?: unknown }): boolean => typeof result.text === 'string';
  return {
    plugins: {
      willInstall: hook('plugins.willInstall'),
      didInstall: hook('plugins.didInstall'),
      willStop: hook('plugins.willStop'),
    },
    script: {
      willParse: hook('script.willParse', hasText),
      didParse: hook('script.didParse'),
      didCompile: hook('script.didCompile'),
    },
    call: {
      didStart: hook('call.didStart'),
      didTransition: hook('call.didTransition'),
      didEnd: hook('call.didEnd'),
    },
    speech: {
      willSpeak: hook('speech.willSpeak', hasText),
      didSpeak: hook('speech.didSpeak'),
      didHear: hook('speech.didHear'),
    },
    prompt: {
      willAsk: hook('prompt.willAsk', hasText),
      didMatch: hook('prompt.didMatch'),
      noMatch: hook('prompt.noMatch'),
      noInput: hook('prompt.noInput'),
    },
    audio: { didReceive: hook('audio.didReceive') },
    campaign: { didSettle: hook('campaign.didSettle') },
    build: { didFinish: hook('build.didFinish') },
  };
}

/** The hooks as one plugin sees them. */
export function hooksFor(hooks: HookSet, plugin: string): Hooks {
  const groups = Object.entries(hooks).map(([group, members]) => [
    group,
    Object.fromEntries(Object.entries(members).map(([name, hook]) => [name, hook.for(plugin)])),
  ]);
  return Object.fromEntries(groups);
}
