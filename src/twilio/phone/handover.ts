// Carries out registered handovers on the phone. Nothing here knows any handover by name.

import type { CallRef, Reply } from '../../calls/exchange.js';
import type { HandoverDefinition } from '../../contracts/handover.js';
import type { Links } from '../twiml/links.js';
import { document, HANG_UP, redirect, twimlOf } from '../twiml/twiml.js';
import { type HandoverParts, type Pending, writeVerbs } from './handover-writer.js';
import { paramsOf, resultIn } from './inputs.js';
import { stopRecording } from './recording.js';

export type { HandoverParts };

/** The verbs of a handover. When its result is known already, that turn is stored, and the verbs lead to it. */
async function verbsFor(parts: HandoverParts, pending: Pending): Promise<string> {
  const { call, handover, next, links } = pending;
  const definition = parts.handovers.get(handover.name);
  const { verbs, result } = await writeVerbs(parts, pending, (context) => {
    if (!definition?.twiml) throw new Error(`this channel cannot do "${handover.name}"`);
    return definition.twiml(context);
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
  const { verb, links: onward } = handover.secret ? stopRecording(links) : { verb: '', links };
  // This document may be asked for again, so a handover that must not repeat has one of its own.
  const verbs = parts.handovers.get(handover.name)?.once
    ? redirect(onward.turn(next, { once: 'start' }))
    : await verbsFor(parts, { call, handover, next, links: onward });
  return twimlOf(reply, links, turn, skip, verb + verbs);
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
  const pending = { ...found.pending, round: query.round };
  const { verbs, threw } = await writeVerbs(parts, pending, (context) => writer(context, paramsOf(form)));
  return threw ? HANG_UP : document(verbs);
}
