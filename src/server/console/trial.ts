import type { CallState } from '../../calls/exchange.js';
import { promptOf } from '../../channels/text-parts.js';
import type { Handovers } from '../../contracts/handover.js';
import type { CallEvent, Cue, Prompt } from '../../contracts/turn.js';
import { UserError } from '../../contracts/user-error.js';
import { registryOf } from '../../conversation/engine.js';
import { MASK, maskedText, scrub, visibleVariables } from '../../conversation/secrets.js';
import type { CarrierCall, Waiting } from '../../local-carrier/call.js';
import { readTurns } from '../../store/turns.js';
import { previewWaiting } from '../../twilio/phone/queue.js';
import { keyCountOf } from '../../twilio/twiml/gather.js';
import { testOf } from '../call-as-test.js';
import type { Core } from '../core.js';
import { lineOfAct, linesOf, linesOfAnswer } from './lines.js';
import type { Act, Line, Progress } from './protocol.js';

const DEEDS = ['speech', 'audio', 'ask', 'task'];

const saysSecret = (event: CallEvent): boolean => event.type === 'speech' && event.text.includes(MASK);

/** `completed` means a whole conversation, but not before a whisper, or when it ends one that was under way. */
function asItWent(act: Act, before: Waiting, after: Waiting): Act {
  if (act.type !== 'answer' || act.result !== 'completed') return act;
  if (after === 'whisper') return { ...act, result: 'talking' };
  return before === 'talk' || before === 'conference' ? { ...act, result: 'declined' } : act;
}

/** A call from the console's phone: the carrier tells what the caller hears, and the store what the flow did. */
export class Trial {
  private prompt: Prompt | undefined;
  /** The last thing that the script said or did. */
  private lastDeed: CallEvent | undefined;
  private readonly captions = new Map<string, Pick<Line, 'text' | 'language'>>();
  /** How much has been reported: the carrier's events, and the stored turns. */
  private readonly told = { events: 0, turn: 0 };

  constructor(
    private readonly core: Core,
    readonly call: CarrierCall,
  ) {}

  private get handovers(): Handovers {
    return registryOf(this.core.engine).handover;
  }

  get hasNews(): boolean {
    return this.call.events.length > this.told.events;
  }

  async take(act: Exclude<Act, { type: 'call' }>): Promise<Progress> {
    const { call } = this;
    const before = call.waiting;
    const paying = call.waiting === 'pay';
    const secret = paying || this.prompt?.secret === true;
    const sent = call.events.length;
    if (act.type === 'hang-up') await call.hangUp();
    else if (call.waiting === 'ended') throw new UserError('The call has ended.');
    else if (act.type === 'say') await call.say(act.speech);
    else if (act.type === 'press') await call.press(act.keys);
    else if (act.type === 'silence') await call.silence();
    else if (call.queued || !['gather', 'record'].includes(call.waiting))
      await call.answer(act.result, act.target);
    else throw new UserError('The call is in no transfer or queue.');
    if ((act.type === 'say' || act.type === 'press') && ['gather', 'queue', 'dial'].includes(before))
      return this.progress((events) => linesOfAnswer(act, secret, call.events.slice(sent), events));
    return this.progress(() => lineOfAct(asItWent(act, before, call.waiting), secret, paying));
  }

  async progress(opening: (events: readonly CallEvent[]) => Line[] = () => []): Promise<Progress> {
    const { sid: id, waiting, ringing, queued, events: all } = this.call;
    const wire = all.slice(this.told.events);
    this.told.events = all.length;
    const twiml = wire.flatMap((event) => (event.type === 'twiml' ? event.xml : []));
    const standing = await this.core.exchange.read({ id, carrier: 'local' });
    if (!standing)
      return {
        id,
        waiting,
        ringing,
        queued,
        twiml,
        lines: [...opening([]), ...linesOf(wire, [], false, this.captions, this.handovers)],
      };

    const { call, snapshot } = standing;
    const { state, memory } = snapshot;
    const flow = await this.core.flows.version(call.version);
    const events = await this.catchUp(standing);
    const { prompt } = this;
    const announced = await this.announcement(standing);
    const spoken = memory.secrets ? [...events, ...announced] : [];
    const secret = spoken.some(saysSecret);
    const masked = (xml: string): string =>
      (secret ? xml.replace(/(<Say\b[^>]*>).*?<\/Say>/gs, `$1${MASK}</Say>`) : xml).replace(
        /(?<=>)[^<]+/g,
        (text) => scrub(memory, text),
      );
    const lines = [
      ...opening(events),
      ...linesOf(wire, secret ? spoken : events, secret, this.captions, this.handovers),
    ];
    // The end of a script has no line of its own.
    const at = flow.meta(state).kind === 'end' ? this.lastDeed : flow.meta(state).at;
    return {
      id,
      waiting,
      ringing,
      queued,
      twiml: twiml.map(masked),
      lines: lines.map((each) => ({ ...each, text: scrub(memory, each.text) })),
      standing: {
        version: call.version,
        state,
        at: at && { file: at.file, line: at.line },
        variables: visibleVariables(memory),
        outcome: memory.outcome && scrub(memory, memory.outcome),
        steps: events.flatMap((event) =>
          event.type === 'transition' ? { from: event.state, event: event.event, to: event.to } : [],
        ),
        prompt,
        keyCount: prompt && keyCountOf(prompt),
        test: await testOf(this.core, standing),
      },
    };
  }

  /** The events that were stored since the last report. */
  private async catchUp({ call }: CallState): Promise<CallEvent[]> {
    const { store, exchange } = this.core;
    const { key = 0, turn: last = 0 } = call;
    const after = this.told.turn;
    this.told.turn = last;
    const rows = await readTurns(store.db, call.id, after, last);
    const replies = await exchange.replies({ ...call, key, turn: last }, after + 1);
    for (const { cues } of replies) this.caption(cues);
    const wait = replies.at(-1)?.wait ?? this.prompt;
    this.prompt = wait && promptOf(wait);
    const events = rows.flatMap((row) => row.events);
    this.lastDeed = events.findLast(({ type }) => DEEDS.includes(type)) ?? this.lastDeed;
    return events;
  }

  /** What is said in a queue is not stored, so it is worked out again: for its words, and to see whether it holds a secret. */
  private async announcement(standing: CallState): Promise<CallEvent[]> {
    if (!this.call.queued) return [];
    const { exchange } = this.core;
    const { step } = (await previewWaiting({ exchange, handovers: this.handovers }, standing, {})) ?? {};
    if (!step) return [];
    this.caption(await exchange.narrated(standing, step.cues));
    return step.events.filter(({ type }) => type === 'speech');
  }

  private caption(cues: readonly Cue[]): void {
    for (const cue of cues)
      if (cue.type === 'speech' && cue.asset)
        this.captions.set(cue.asset, { text: maskedText(cue.runs), language: cue.voice.language });
  }
}
