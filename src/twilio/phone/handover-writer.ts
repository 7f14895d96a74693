// Runs a handover's own code. What that code does wrong fails the handover; what the store does wrong is an outage.

import type { CallRef, Exchange } from '../../calls/exchange.js';
import { LATE, orLate } from '../../contracts/deadline.js';
import type { HandoverResult, Handovers, TwimlContext } from '../../contracts/handover.js';
import { type Logger, messageOf } from '../../contracts/logger.js';
import type { Handover } from '../../contracts/turn.js';
import { scrub } from '../../conversation/secrets.js';
import { releaseSeat, type SeatHolder, seatsOf, takeSeat } from '../../store/seats.js';
import type { Store } from '../../store/store.js';
import { recordingUrl, transcriptionUrl } from '../callback-urls.js';
import { createResponse, SPEECH } from '../twiml/builder.js';
import type { Links } from '../twiml/links.js';
import { verbsOf } from '../twiml/say.js';
import { joined } from '../twiml/twiml.js';
import { isResult } from './inputs.js';
import { callerIdOf } from './signed-webhook.js';

/** Twilio waits six seconds for a reply before it asks again. */
const WRITE_TWIML_WITHIN_MS = 2000;
/** No call lasts longer. */
const KEEP_NOTES_MS = 14_400_000;

export interface HandoverParts {
  readonly exchange: Exchange;
  readonly handovers: Handovers;
  readonly logger: Logger;
  readonly store: Store;
}

/** A handover that a call has come to. Its result will be the turn `next`. */
export interface Pending {
  readonly call: CallRef;
  readonly handover: Handover;
  readonly next: number;
  readonly links: Links;
  readonly round?: number;
  readonly previous?: HandoverResult;
}

export interface Written {
  readonly verbs: string;
  /** What the writer returned, or its failure. */
  readonly result?: HandoverResult;
  readonly threw?: boolean;
}

/** Logs the name of the call's state, followed by a text that may hold a secret. */
async function warn({ exchange, logger }: HandoverParts, call: CallRef, text: string): Promise<void> {
  const { state, memory } = (await exchange.read(call))?.snapshot ?? {};
  if (memory) logger.warn({ call: call.id }, `${state}${scrub(memory, text)}`);
}

export async function writeVerbs(
  parts: HandoverParts,
  { call, handover: { name, args, params, text, cues = [] }, next, links, round = 0, previous }: Pending,
  writer: (context: TwimlContext) => unknown,
): Promise<Written> {
  const { exchange, store } = parts;
  const { response, verbs } = await createResponse();
  const storeWork: Promise<unknown>[] = [];
  let speaks = false;

  /** Does nothing once the call has moved on, as it may have before a repeated webhook. */
  function asHolder<T>(work: (holder: SeatHolder) => Promise<T>): Promise<T | undefined> {
    const done = store.call(call.id).then((stored) => (stored?.turn === next - 1 ? work(stored) : undefined));
    done.catch(() => {});
    storeWork.push(done);
    return done;
  }

  // A note is a seat that only this call can ask for, so it goes when the handover ends.
  const noted = `note ${call.id} `;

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
    reserve: async (name, capacity, seconds) =>
      (await asHolder((holder) => takeSeat(store.db, holder, name, capacity, seconds * 1000))) ?? false,
    release: (name) => asHolder((holder) => releaseSeat(store.db, holder, name)),
    async note(word) {
      await asHolder((holder) => takeSeat(store.db, holder, noted + word, 1, KEEP_NOTES_MS));
    },
    async notes() {
      const seats = (await asHolder((holder) => seatsOf(store.db, holder))) ?? [];
      return seats.flatMap((seat) => (seat.startsWith(noted) ? seat.slice(noted.length) : []));
    },
    recorded: (record) => links.turn(next, { record }),
    recordingCallback: recordingUrl(links.base, 'message'),
    transcriptionCallback: (entry, sets) => transcriptionUrl(links.base, entry, sets),
    switchedLanguage: async () => (await exchange.read(call))?.snapshot.memory.language,
    warn: (message) => void warn(parts, call, `: ${message}`).catch(() => {}),
  };

  const running = Promise.resolve(context)
    .then(writer)
    .then(
      (returned) => ({ returned }),
      (error: unknown) => ({ error }),
    );
  let outcome = await orLate(running, WRITE_TWIML_WITHIN_MS);
  // Time that is spent waiting for the store does not count against the writer.
  while (storeWork.length) {
    await Promise.all(storeWork.splice(0));
    outcome = await orLate(running, WRITE_TWIML_WITHIN_MS);
  }
  const state = speaks ? await exchange.read(call) : undefined;
  const speech = state ? joined(verbsOf(await exchange.narrated(state, cues), links.asset)) : '';
  try {
    if (outcome === LATE) throw new Error(`its TwiML took more than ${WRITE_TWIML_WITHIN_MS} ms to write`);
    if ('error' in outcome) throw outcome.error;
    return { verbs: verbs(speech), result: isResult(outcome.returned) ? outcome.returned : undefined };
  } catch (error) {
    await warn(parts, call, ` failed: ${messageOf(error)}`);
    return { verbs: '', result: { result: 'failed', detail: messageOf(error) }, threw: true };
  }
}
