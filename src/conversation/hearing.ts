import type { PromptWait } from '../contracts/definition.js';
import type { CallEvent, Input, Prompt } from '../contracts/turn.js';
import type { MachineEvent } from './machine/machine.js';
import type { Snapshot } from './machine/memory.js';
import type { World } from './machine/world.js';
import type { Runnable } from './runnable.js';
import { MASK, scrub } from './secrets.js';
import type { Answer } from './taken.js';
import type { Setting } from './understanding/question.js';

type Where = Pick<CallEvent, 'state' | 'file' | 'line'>;
type Match = Omit<Extract<CallEvent, { type: 'match' }>, 'type' | 'event' | 'confidence' | keyof Where>;

/** No recogniser sends more. It keeps one message from filling the store. */
export const LONGEST_ANSWER = 2000;

/** One answer at one prompt, with what every way of reading it needs. */
export class Hearing {
  /** When both are given, the keys count. */
  readonly keys: string | undefined;
  readonly speech: string | undefined;
  readonly wait: PromptWait;
  readonly prompt: Prompt;
  readonly setting: Setting;
  readonly where: Where;
  /** The answer as it may be recorded, with secrets masked. */
  shown: string;
  private readonly recognised: Pick<Input, 'confidence'> | undefined;

  constructor(
    readonly flow: Runnable,
    readonly world: World,
    readonly snapshot: Snapshot,
    { keys, speech, confidence = -1 }: Input,
  ) {
    const { state, memory } = snapshot;
    const meta = flow.meta(state);
    this.keys = keys?.trim().slice(0, LONGEST_ANSWER) || undefined;
    this.speech = this.keys ? undefined : speech?.trim().slice(0, LONGEST_ANSWER) || undefined;
    this.wait = meta.wait as PromptWait;
    this.prompt = flow.prompt(state, memory.language);
    this.setting = {
      language: this.prompt.language,
      timezone: world.attributes(meta).timezone,
      now: world.now,
    };
    this.where = { state, file: meta.at.file, line: meta.at.line };
    this.shown = this.wait.secret ? MASK : scrub(memory, this.keys ?? this.speech ?? '');
    const isRated = this.speech && typeof confidence === 'number' && confidence >= 0 && confidence <= 1;
    this.recognised = isRated ? { confidence: Math.round(confidence * 1000) / 1000 } : undefined;
  }

  get recorded(): Pick<Input, 'keys' | 'speech' | 'confidence'> {
    return this.keys ? { keys: this.shown } : { speech: this.shown, ...this.recognised };
  }

  get heard(): Extract<CallEvent, { type: 'heard' }> {
    return { type: 'heard', ...this.recorded, ...this.where };
  }

  /** Sends the machine an event that is neither a match nor a miss. */
  noted(event: MachineEvent): Answer {
    return { event, events: [this.heard] };
  }

  matched(event: MachineEvent, how: Match): Answer {
    const match: CallEvent = { type: 'match', event: event.type, ...how, ...this.recognised, ...this.where };
    return { event, events: [this.heard, match] };
  }

  missed(): Answer {
    return {
      event: { type: 'nomatch' },
      events: [this.heard, { type: 'nomatch', ...this.recorded, ...this.where }],
    };
  }
}
