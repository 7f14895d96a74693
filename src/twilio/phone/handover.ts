// Carries out registered handovers on the phone. Nothing here knows any handover by name.

import type { CallRef, Exchange, Reply } from '../../calls/exchange.js';
import { LATE, orLate } from '../../contracts/deadline.js';
import type {
  HandoverDefinition,
  HandoverResult,
  Handovers,
  TwimlContext,
} from '../../contracts/handover.js';
import { type Logger, messageOf } from '../../contracts/logger.js';
import type { Handover } from '../../contracts/turn.js';
import { scrub } from '../../conversation/secrets.js';
import { releaseSeat, type SeatHolder, takeSeat } from '../../store/seats.js';
import type { Store } from '../../store/store.js';
import { recordingUrl, transcriptionUrl } from '../callback-urls.js';
import { createResponse, SPEECH } from '../twiml/builder.js';
import type { Links } from '../twiml/links.js';
import { verbsOf } from '../twiml/say.js';
import { document, HANG_UP, joined, redirect, twimlOf } from '../twiml/twiml.js';
import { isResult, paramsOf, resultIn } from './inputs.js';
import { callerIdOf } from './signed-webhook.js';

/** Twilio waits six seconds for a reply before it asks again. */
const WRITE_TWIML_WITHIN_MS = 4000;

export interface HandoverParts {
  readonly exchange: Exchange;
  readonly handovers: Handovers;
  readonly logger: Logger;
  readonly store: Store;
}

/** A handover that a call has come to. Its result will be the turn `next`. */
interface Pending {
  readonly call: CallRef;
  readonly handover: Handover;
  readonly next: number;
  readonly links: Links;
  readonly round?: number;
  readonly previous?: HandoverResult;
}

/** Runs a plugin's writer, and gives the verbs that it wrote and the result that it returned. */
async function write(
  parts: HandoverParts,
  { call, handover: { name, args, params, text, cues = [] }, next, links, round = 0, previous }: Pending,
  writer: (context: TwimlContext) => unknown,
): Promise<{ verbs: string; result?: HandoverResult }> {
  const { response, verbs } = await createResponse();
  const { exchange, store } = parts;
  let speaks = false;
  const holder = async (): Promise<SeatHolder | undefined> => {
    const stored = await store.call(call.id);
    return stored?.turn === next - 1 ? stored : undefined;
  };
  const context: TwimlContext = {
    ...structuredClone({ args, params, text }),
    response,
    action: links.turn(next, { once: parts.handovers.get(name)?.once ? 'result' : undefined }),
    waitUrl: links.turn(next, { queued: true }),
    callerId: callerIdOf(links.webhook),
    round,
    previous,
    retry: (round) => links.turn(next, { round }),
    webhook: (webhook, round) => links.turn(next, { webhook, call: call.id, round }),
    speak(parent = response) {
      speaks = true;
      parent.addChild(SPEECH, {});
    },
    async reserve(name, capacity, seconds) {
      const seated = await holder();
      return seated !== undefined && takeSeat(store.db, seated, name, capacity, seconds * 1000);
    },
    async release(name) {
      const seated = await holder();
      if (seated) await releaseSeat(store.db, seated, name);
    },
    recorded: (record) => links.turn(next, { record }),
    recordingCallback: recordingUrl(links.base, 'message'),
    transcriptionCallback: (entry, sets) => transcriptionUrl(links.base, entry, sets),
    switchedLanguage: async () => (await exchange.read(call))?.snapshot.memory.language,
    warn: (message) => void warn(parts, call, `: ${message}`).catch(() => {}),
  };
  const returned = await orLate(Promise.resolve(writer(context)), WRITE_TWIML_WITHIN_MS);
  if (returned === LATE) throw new Error(`its TwiML took more than ${WRITE_TWIML_WITHIN_MS} ms to write`);
  const state = speaks ? await exchange.read(call) : undefined;
  const speech = state ? joined(verbsOf(await exchange.narrated(state, cues), links.asset)) : '';
  return { verbs: verbs(speech), result: isResult(returned) ? returned : undefined };
}

/** Logs the name of the call's state, followed by a text that may hold a secret. */
async function warn({ exchange, logger }: HandoverParts, call: CallRef, text: string): Promise<void> {
  const { state, memory } = (await exchange.read(call))?.snapshot ?? {};
  if (memory) logger.warn({ call: call.id }, `${state}${scrub(memory, text)}`);
}

/** The verbs of a handover. When its result is known already, that turn is stored, and the verbs lead to it. */
async function verbsFor(parts: HandoverParts, pending: Pending): Promise<string> {
  const { call, handover, next, links } = pending;
  const definition = parts.handovers.get(handover.name);
  const { verbs, result } = await write(parts, pending, (context) => {
    if (!definition?.twiml) throw new Error(`this channel cannot do "${handover.name}"`);
    return definition.twiml(context);
  }).catch(async (error) => {
    await warn(parts, call, ` failed: ${messageOf(error)}`);
    return { verbs: '', result: { result: 'failed', detail: messageOf(error) } };
  });
  if (result) await parts.exchange.answer(call, next, () => result);
  const goesOn = verbs.includes(`?turn=${next}`) || /<(Reject|Hangup)\b/.test(verbs);
  return goesOn ? verbs : verbs + redirect(links.turn(next));
}

/** The TwiML for the reply to `turn`, whatever it ends in. */
export async function documentFor(
  parts: HandoverParts,
  call: CallRef,
  reply: Reply,
  links: Links,
  turn: number,
  skip = 0,
): Promise<string> {
  const { wait: handover, next } = reply;
  if (handover.kind !== 'handover') return twimlOf(reply, links, turn, skip);
  // This document may be asked for again, so a handover that must not repeat has one of its own.
  const verbs = parts.handovers.get(handover.name)?.once
    ? redirect(links.turn(next, { once: 'start' }))
    : await verbsFor(parts, { call, handover, next, links });
  return twimlOf(reply, links, turn, skip, verbs);
}

/** The handover whose result will be the turn `next`; undefined once the call has moved on. */
async function pendingAt(
  { exchange, handovers }: HandoverParts,
  call: CallRef,
  next: number,
  links: Links,
): Promise<{ pending: Pending; definition: HandoverDefinition } | undefined> {
  const state = await exchange.read(call);
  if (state?.call.turn !== next - 1) return undefined;
  const [reply] = await exchange.replies(state.call, state.call.turn);
  if (reply?.wait.kind !== 'handover') return undefined;
  const definition = handovers.get(reply.wait.name);
  return definition && { pending: { call, handover: reply.wait, next, links }, definition };
}

/**
 * The TwiML of a handover that is sent only once. Only the request that stores its start gets it. A repeat stores no
 * result, since the first may be running: it only leads on, which Twilio follows if it never got the first reply.
 */
export async function startOnce(
  parts: HandoverParts,
  call: CallRef,
  turn: number,
  links: Links,
): Promise<string> {
  const found = await pendingAt(parts, call, turn, links);
  const start = parts.store.db.insertInto('starts').values({ call: call.id, turn });
  const stored =
    found && (await start.onConflict((conflict) => conflict.doNothing()).executeTakeFirstOrThrow());
  return document(
    found && stored?.numInsertedOrUpdatedRows
      ? await verbsFor(parts, found.pending)
      : redirect(links.turn(turn)),
  );
}

/** The TwiML of a handover's next round; undefined when the last one's result is for the script. */
export async function nextRound(
  parts: HandoverParts,
  call: CallRef,
  turn: number,
  links: Links,
): Promise<string | undefined> {
  const { form, query } = links.webhook;
  const found = await pendingAt(parts, call, turn, links);
  const previous = found && resultIn(form, found.definition, found.pending.handover.params);
  if (!found || previous?.result !== 'failed') return undefined;
  return document(await verbsFor(parts, { ...found.pending, round: query.round, previous }));
}

/** Answers one of a handover's own webhooks. When it cannot, that leg is hung up, so nobody is put through unasked. */
export async function answerHandoverWebhook(
  parts: HandoverParts,
  call: CallRef,
  turn: number,
  links: Links,
): Promise<string> {
  const { form, query } = links.webhook;
  const found = await pendingAt(parts, call, turn, links);
  const writer = found?.definition.webhooks?.[query.webhook ?? ''];
  if (!found || !writer) return HANG_UP;
  try {
    return document(
      (
        await write(parts, { ...found.pending, round: query.round }, (context) =>
          writer(context, paramsOf(form)),
        )
      ).verbs,
    );
  } catch (error) {
    await warn(parts, call, ` failed: ${messageOf(error)}`);
    return HANG_UP;
  }
}
