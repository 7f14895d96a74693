import {
  type CallRef,
  type Exchange,
  HOLD_LINE_AFTER_MS,
  type InputFor,
  type Reply,
} from '../../calls/exchange.js';
import type { Flows, Served } from '../../calls/flows.js';
import type { Load } from '../../calls/load.js';
import type { Outages } from '../../calls/outages.js';
import type { Outbound } from '../../calls/outbound.js';
import { LATE, orLate } from '../../contracts/deadline.js';
import type { Cue } from '../../contracts/turn.js';
import { answersOn, usesRelay } from '../../conversation/channels.js';
import { OPT_OUT, VOICEMAIL } from '../../conversation/outbound.js';
import { Refusal } from '../../http/respond.js';
import type { NewCall, Store } from '../../store/store.js';
import { field } from '../request.js';
import { type Links, linksOf } from '../twiml/links.js';
import { document, redirect, twimlOf } from '../twiml/twiml.js';
import { inputOf, isOver } from './inputs.js';
import { answerQueued } from './queue.js';
import { isOptOut, partyOf, type Webhook } from './signed-webhook.js';

/** ConversationRelay, as the webhooks see it. */
export interface Relaying {
  /** The TwiML that opens a session, for a reply that ends in a prompt. */
  connect(party: CallRef, reply: Reply, links: Links, start: { readonly turn: number }): Promise<string>;
  /** Answers Connect's action, for a session that began at `turn`. */
  resume(party: CallRef, flow: string, turn: number, webhook: Webhook): Promise<string>;
}

/** Media Streams, as the webhooks see it. */
export interface Forking {
  /** The verb that forks a call's audio to us, if anything wants it. */
  fork(party: CallRef, base: string): string | undefined;
}

export interface VoiceParts {
  readonly relay: Relaying;
  readonly streams: Forking;
  readonly exchange: Exchange;
  readonly flows: Flows;
  readonly store: Store;
  readonly outbound?: Outbound;
  readonly load: Load;
  readonly outages: Outages;
  /** Where callers go who cannot be served. */
  readonly fallbackNumber?: string;
}

const BEAT: Cue = { type: 'pause', ms: 1000 };
const HANG_UP = document('<Hangup/>');

/** Answers `/voice/:flow`: a new call, or with `turn` a later step of one. */
export async function answerVoice(parts: VoiceParts, name: string, webhook: Webhook): Promise<string> {
  const { exchange, outages, relay } = parts;
  const { form, query } = webhook;
  if (!query.has('turn')) return answerOpening(parts, name, webhook);
  const party = partyOf(webhook);
  const optsOut = isOptOut(webhook);
  const replays = query.has('replay') && !optsOut;
  const turn = Number(query.get(replays ? 'replay' : 'turn'));
  if (!Number.isInteger(turn) || turn < 1) throw new Refusal(400, 'turn must be a whole number above 0.');
  const relayed = query.has('relay');
  const links = linksOf(webhook, name, relayed);
  const inputFor: InputFor = (waitingAt) => (optsOut ? { entry: OPT_OUT } : inputOf(form, waitingAt));
  if (query.has('queued')) return answerQueued(exchange, party, turn, links);
  if (isOver(form)) {
    await exchange.hangUp(party, inputFor);
    return HANG_UP;
  }
  if (relayed && query.has('session')) return relay.resume(party, name, turn, webhook);

  let reply = await (optsOut
    ? orLate(
        outages.retryOrDefer(() => exchange.optOut(party, turn)),
        HOLD_LINE_AFTER_MS,
      )
    : exchange.answer(party, turn, inputFor));
  // The opt-out goes on behind its effect, whether or not the caller stays to hear it confirmed.
  if (reply === LATE)
    return document(`<Pause length="1"/>${redirect(links.turn(turn, 'optout=1&pressed=1'))}`);
  if (!reply) throw new Error('A webhook came for a call that is not in the store.');
  if (reply.wait.kind === 'hold')
    reply = query.has('held')
      ? { optOutKey: query.get('optout') ?? undefined, ...reply, cues: [...reply.cues, BEAT] }
      : await withHoldingLine(exchange, party, reply);
  const skip = replays && !form.Digits ? Infinity : optsOut ? 0 : Number(query.get('skip')) || 0;
  if (relayed && !skip && reply.wait.kind === 'prompt') return relay.connect(party, reply, links, { turn });
  return twimlOf(reply, links, turn, skip);
}

export async function withHoldingLine(exchange: Exchange, party: CallRef, reply: Reply): Promise<Reply> {
  const standing = await exchange.read(party);
  const line = standing
    ? await exchange.narrated(standing, await exchange.message(standing, 'hold'))
    : [BEAT];
  return { ...reply, cues: [...reply.cues, ...line] };
}

async function answerOpening(parts: VoiceParts, name: string, webhook: Webhook): Promise<string> {
  const { exchange, flows, relay, streams } = parts;
  const { form, query, base } = webhook;
  if (!flows.has(name) && !query.has('attempt') && !(await begunElsewhere(parts, name, webhook)))
    throw new Refusal(404, `There is no flow "${name}".`);
  const party = partyOf(webhook);
  if (isOver(form)) {
    await exchange.hangUp(party);
    return HANG_UP;
  }
  const begun = await begin(parts, name, party, webhook);
  if (!begun) return HANG_UP;
  const { reply, relayed } = begun;
  const links = linksOf(webhook, name, relayed);
  const twiml =
    relayed && reply.wait.kind === 'prompt'
      ? await relay.connect(party, reply, links, { turn: 1 })
      : twimlOf(reply.wait.kind === 'hold' ? await withHoldingLine(exchange, party, reply) : reply, links, 1);
  const fork = streams.fork(party, base);
  return fork ? twiml.replace('<Response>', (root) => root + fork) : twiml;
}

/** The version on which another process began a call, for a repeat that comes to one without the flow's file. */
async function begunElsewhere(
  { store, flows }: VoiceParts,
  name: string,
  { form }: Webhook,
): Promise<Served | undefined> {
  const call = await store.call(field(form, 'CallSid') ?? '');
  return call?.flow === name ? { version: call.version, flow: await flows.version(call.version) } : undefined;
}

/** Undefined when nobody is there to talk to. */
async function begin(
  parts: VoiceParts,
  name: string,
  party: CallRef,
  webhook: Webhook,
): Promise<{ reply: Reply; relayed: boolean } | undefined> {
  const { exchange, flows } = parts;
  const { form, query } = webhook;
  const attempt = query.get('attempt');
  const answeredBy = field(form, 'AnsweredBy');
  const briefing = attempt === null ? undefined : await parts.outbound?.answered(attempt, party, answeredBy);
  if ((attempt !== null && !briefing) || answeredBy === 'fax') return undefined;
  const served = briefing
    ? { ...briefing, flow: await flows.version(briefing.version) }
    : (flows.get(name) ?? (await begunElsewhere(parts, name, webhook)));
  if (!served) throw new Error(`The script of "${name}" has errors, so it cannot take calls.`);
  const { definition } = served.flow;
  const outbound = briefing !== undefined || field(form, 'Direction') === 'outbound-api';
  if (!outbound && !answersOn(definition, 'phone'))
    throw new Refusal(404, `The flow "${name}" does not answer the phone. Add phone to its channels.`);
  const machine = answeredBy?.startsWith('machine');
  if (machine && !definition.on?.[VOICEMAIL]) return undefined;
  const call: NewCall = {
    id: party.id,
    carrier: party.carrier,
    flow: briefing?.flow ?? name,
    version: served.version,
    medium: outbound ? 'robocall' : 'phone',
    direction: outbound ? 'outbound' : 'inbound',
    from: field(form, 'From') ?? null,
    to: field(form, 'To') ?? null,
  };
  const reply = await exchange.begin(call, briefing?.variables, machine ? { entry: VOICEMAIL } : {});
  return { reply, relayed: usesRelay(definition) };
}
