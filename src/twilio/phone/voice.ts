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
import type { NewCall } from '../../store/store.js';
import { field } from '../request.js';
import { type Links, linksOf } from '../twiml/links.js';
import { document, HANG_UP, REJECT, redirect } from '../twiml/twiml.js';
import { answerHandoverWebhook, documentFor, type HandoverParts, nextRound, startOnce } from './handover.js';
import { inputOf, isOver } from './inputs.js';
import { answerQueued } from './queue.js';
import { switchRecording } from './recording.js';
import { callOf, isOptOut, type Webhook } from './signed-webhook.js';

/** ConversationRelay, as the webhooks see it. */
export interface Relaying {
  /** The TwiML that opens a session, for a reply that ends in a prompt. */
  connect(call: CallRef, reply: Reply, links: Links, start: { readonly turn: number }): Promise<string>;
  /** Answers Connect's action, for a session that began at `turn`. */
  resume(call: CallRef, flow: string, turn: number, webhook: Webhook): Promise<string>;
}

/** Media Streams, as the webhooks see it. */
export interface Forking {
  /** The verb that forks a call's audio to us, if anything wants it. */
  fork(call: CallRef, base: string): string | undefined;
}

export interface VoiceParts extends HandoverParts {
  readonly relay: Relaying;
  readonly streams: Forking;
  readonly flows: Flows;
  readonly outbound?: Outbound;
  readonly load: Load;
  readonly outages: Outages;
  /** Where callers go who cannot be served. */
  readonly fallbackNumber?: string;
}

const SHORT_PAUSE: Cue = { type: 'pause', ms: 1000 };

/** Answers `/voice/:flow`: a new call, or with `turn` a later step of one. */
export async function answerVoice(parts: VoiceParts, name: string, webhook: Webhook): Promise<string> {
  const { exchange, handovers, outages, relay } = parts;
  const { form, query } = webhook;
  if (!query.turn) return answerOpening(parts, name, webhook);
  const call = callOf(webhook);
  const optsOut = isOptOut(webhook);
  const replay = optsOut ? undefined : query.replay;
  const turn = replay ?? query.turn;
  const links = linksOf(webhook, name, query.relay);
  const inputFor: InputFor = (waitingAt, own) =>
    optsOut ? { entry: OPT_OUT } : inputOf(form, waitingAt, handovers, own);
  if (query.webhook) return answerHandoverWebhook(parts, { ...call, id: query.call ?? call.id }, turn, links);
  if (query.queued) return answerQueued(parts, call, turn, links);
  if (isOver(form)) {
    await exchange.hangUp(call, inputFor);
    return HANG_UP;
  }
  if (query.relay && query.session !== undefined) return relay.resume(call, name, turn, webhook);
  if (query.once === 'start') return startOnce(parts, call, turn, links);
  const round = query.round !== undefined && (await nextRound(parts, call, turn, links));
  if (round) return round;

  let reply = await (optsOut
    ? orLate(
        outages.retryOrDefer(() => exchange.optOut(call, turn)),
        HOLD_LINE_AFTER_MS,
      )
    : exchange.answer(call, turn, inputFor));
  // The opt-out is waiting for an effect to finish. It is applied whether or not the caller stays on the line.
  if (reply === LATE)
    return document(`<Pause length="1"/>${redirect(links.turn(turn, { optout: '1', pressed: true }))}`);
  if (!reply) throw new Error('A webhook came for a call that is not in the store.');
  const skip = replay && !form.Digits ? Infinity : optsOut ? 0 : (query.skip ?? 0);
  const switched =
    !optsOut && switchRecording(reply, links, turn, Math.min(skip, Number.MAX_SAFE_INTEGER) || undefined);
  if (switched) return switched;
  if (reply.wait.kind === 'hold')
    reply = query.held
      ? { optOutKey: query.optout, ...reply, cues: [...reply.cues, SHORT_PAUSE] }
      : await withHoldingLine(exchange, call, reply);
  if (query.relay && !skip && reply.wait.kind === 'prompt')
    return relay.connect(call, reply, links, { turn });
  return documentFor(parts, call, reply, links, turn, skip);
}

export async function withHoldingLine(exchange: Exchange, call: CallRef, reply: Reply): Promise<Reply> {
  const state = await exchange.read(call);
  const line = state ? await exchange.narrated(state, await exchange.message(state, 'hold')) : [SHORT_PAUSE];
  return { ...reply, cues: [...reply.cues, ...line] };
}

async function answerOpening(parts: VoiceParts, name: string, webhook: Webhook): Promise<string> {
  const { exchange, flows, relay, streams } = parts;
  const { form, query, base } = webhook;
  if (!flows.has(name) && query.attempt === undefined && !(await versionOfStoredCall(parts, name, webhook)))
    throw new Refusal(404, `There is no flow "${name}".`);
  const call = callOf(webhook);
  if (isOver(form)) {
    await exchange.hangUp(call);
    return HANG_UP;
  }
  const begun = await begin(parts, name, call, webhook);
  if (!begun) return HANG_UP;
  const { reply, relayed } = begun;
  const links = linksOf(webhook, name, relayed);
  const twiml =
    relayed && reply.wait.kind === 'prompt'
      ? await relay.connect(call, reply, links, { turn: 1 })
      : await documentFor(
          parts,
          call,
          reply.wait.kind === 'hold' ? await withHoldingLine(exchange, call, reply) : reply,
          links,
          1,
        );
  const fork = twiml !== REJECT && streams.fork(call, base);
  return fork ? twiml.replace('<Response>', (root) => root + fork) : twiml;
}

/** A repeated first webhook may reach a process that lacks the flow's file. It then uses the version that the call began on. */
async function versionOfStoredCall(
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
  call: CallRef,
  webhook: Webhook,
): Promise<{ reply: Reply; relayed: boolean } | undefined> {
  const { exchange, flows } = parts;
  const { form, query } = webhook;
  const { attempt } = query;
  const answeredBy = field(form, 'AnsweredBy');
  const briefing =
    attempt === undefined ? undefined : await parts.outbound?.answered(attempt, call, answeredBy);
  if ((attempt !== undefined && !briefing) || answeredBy === 'fax') return undefined;
  const served = briefing
    ? { ...briefing, flow: await flows.version(briefing.version) }
    : (flows.get(name) ?? (await versionOfStoredCall(parts, name, webhook)));
  if (!served) throw new Error(`The script of "${name}" has errors, so it cannot take calls.`);
  const { definition } = served.flow;
  const outbound = briefing !== undefined || field(form, 'Direction') === 'outbound-api';
  if (!outbound && !answersOn(definition, 'phone'))
    throw new Refusal(404, `The flow "${name}" does not answer the phone. Add phone to its channels.`);
  const machine = answeredBy?.startsWith('machine');
  if (machine && !definition.on?.[VOICEMAIL]) return undefined;
  const newCall: NewCall = {
    id: call.id,
    carrier: call.carrier,
    flow: briefing?.flow ?? name,
    version: served.version,
    medium: outbound ? 'robocall' : 'phone',
    direction: outbound ? 'outbound' : 'inbound',
    from: field(form, 'From') ?? null,
    to: field(form, 'To') ?? null,
  };
  const reply = await exchange.begin(newCall, briefing?.variables, machine ? { entry: VOICEMAIL } : {});
  return { reply, relayed: usesRelay(definition) };
}
