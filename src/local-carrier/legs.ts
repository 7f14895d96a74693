// The calls that a Dial places. Whoever drives the caller's line plays the people at the far end too.

import type { CallEvent, DialResult, Ending } from './call.js';
import { progress } from './identifiers.js';
import { type Act, Line } from './line.js';
import { type Scene, webhookIn } from './verb.js';
import type { Webhook } from './webhook.js';
import { childrenOf, type Tag, textOf } from './xml.js';

/** How long a conversation is taken to last. */
export const TALK_SECONDS = 30;

export function targetOf(noun: Tag): string {
  return textOf(childrenOf(noun).find(({ name }) => name === 'Identity') ?? noun);
}

class Leg extends Line {
  /** What is ringing: a number with any extension, an address or a name. */
  readonly label: string;
  /** Who picked up, if anyone has. */
  answeredBy?: DialResult;
  callerHungUp = false;
  #callbacks = 0;

  constructor(
    private readonly noun: Tag,
    private readonly scene: Scene,
    callerId: string,
  ) {
    const { identity, authToken, sid } = scene.line;
    const to = `${noun.name === 'Client' ? 'client:' : ''}${targetOf(noun)}`;
    super(
      { accountSid: identity.AccountSid ?? '', authToken },
      { from: callerId, to, direction: 'outbound-dial' },
    );
    this.identity.ParentCallSid = sid;
    const extension = noun.attributes.sendDigits?.replace(/^w+/i, '');
    this.label = `${targetOf(noun)}${extension ? `x${extension}` : ''}`;
  }

  /** What this leg hears is shown on the caller's line, though the caller does not hear it. */
  override emit(event: CallEvent): void {
    if (event.type === 'say') this.heard.push(event.text);
    const text = event.type === 'say' ? event.text : event.type === 'play' ? event.url : undefined;
    if (text !== undefined) this.scene.line.emit({ type: 'whisper', target: this.label, text });
    else if (event.type !== 'pause') this.scene.line.emit(event);
  }

  /** A Gather in the whisper. A voicemail presses nothing. */
  override async wait(): Promise<Act> {
    if (this.answeredBy === 'voicemail') return { type: 'silence' };
    if (this.answeredBy === 'declined') return { type: 'hang-up' };
    const act = await this.scene.line.wait('whisper');
    this.callerHungUp = act.type === 'hang-up';
    if (act.type !== 'answer') return act;
    if (act.result !== 'completed' && act.result !== 'talking') return { type: 'hang-up' };
    this.answeredBy = act.result;
    return { type: 'press', keys: /\d(?=\D*$)/.exec(this.heard.join(' '))?.[0] ?? '1' };
  }

  /** Sends the status callback for an event, if the noun asks for it. */
  async tell(event: string, status: string, seconds?: number): Promise<void> {
    this.status = status;
    const { statusCallbackEvent = 'completed' } = this.noun.attributes;
    const callback = webhookIn(this.noun, 'statusCallback', this.scene, progress(this.#callbacks, seconds));
    if (!callback || !statusCallbackEvent.split(' ').includes(event)) return;
    this.#callbacks++;
    this.owed.push(callback);
    await this.settle();
  }

  /** Plays the noun's `url`. The leg is put through only when its verbs run out. */
  async screen(): Promise<boolean> {
    try {
      for (let next: Webhook | undefined = webhookIn(this.noun, 'url', this.scene); next; ) {
        const jump = await this.scene.visit(next, 'whisper', this);
        if (jump && jump.type !== 'fetch') return false;
        next = jump?.webhook;
      }
      return true;
    } catch (error) {
      this.report(error);
      return false;
    }
  }
}

/** Keeps two people talking. Gives true when the caller is the one who hangs up. */
async function talk(line: Line): Promise<boolean> {
  for (;;) {
    const { type } = await line.wait('talk');
    if (type === 'hang-up' || type === 'answer') return type === 'hang-up';
  }
}

async function pickUp(leg: Leg, result: DialResult, line: Line): Promise<Ending> {
  leg.answeredBy = result;
  await leg.tell('answered', 'in-progress');
  const bridged = (await leg.screen()) && result !== 'declined';
  const hungUp =
    bridged && (leg.answeredBy as DialResult) === 'talking' ? await talk(line) : leg.callerHungUp;
  await leg.tell('completed', 'completed', bridged ? TALK_SECONDS : 0);
  return { status: 'completed', bridged, hungUp, sid: leg.sid };
}

/** Rings legs at once. The first to pick up wins, before any whisper, and the others are dropped. */
async function ringTogether(legs: Leg[], line: Line, timeout: number): Promise<Ending> {
  for (const leg of legs) {
    await leg.tell('initiated', 'initiated');
    await leg.tell('ringing', 'ringing');
  }
  let ringing = legs;
  const drop = async (some: Leg[], status: string): Promise<void> => {
    ringing = ringing.filter((leg) => !some.includes(leg));
    line.ringing = ringing.map(({ label }) => label);
    for (const leg of some) await leg.tell('completed', status, 0);
  };
  line.ringing = legs.map(({ label }) => label);
  line.emit({ type: 'dial', target: line.ringing.join(', ') });
  for (;;) {
    const act = await line.wait('dial');
    if (act.type === 'hang-up' || act.type === 'silence') {
      if (act.type === 'silence') line.seconds += timeout;
      await drop(ringing, act.type === 'silence' ? 'no-answer' : 'canceled');
      return { status: 'no-answer', hungUp: act.type === 'hang-up' };
    }
    if (act.type !== 'answer') continue;
    const named = ringing.filter(({ label }) => (act.target ?? label) === label);
    const [first] = named;
    if (['busy', 'no-answer', 'failed'].includes(act.result)) {
      await drop(named, act.result);
      if (!ringing.length) return { status: act.result };
    } else if (first) {
      ringing = ringing.filter((leg) => leg !== first);
      await drop(ringing, 'canceled');
      return pickUp(first, act.result, line);
    }
  }
}

/** Rings the numbers, addresses and clients of a Dial. */
export async function ring(dial: Tag, scene: Scene): Promise<Ending> {
  const { line } = scene;
  const { callerId = line.identity.From ?? '', timeout = '30', sequential } = dial.attributes;
  const nouns = textOf(dial) ? [{ name: 'Number', attributes: {}, content: dial.content }] : childrenOf(dial);
  const legs = nouns.map((noun) => new Leg(noun, scene, callerId));
  let ending: Ending = { status: 'failed' };
  for (const group of sequential === 'true' ? legs.map((leg) => [leg]) : [legs]) {
    ending = await ringTogether(group, line, Number(timeout));
    if (ending.status === 'completed' || ending.hungUp) break;
  }
  return ending;
}
