import { MESSAGES } from '../../conversation/messages.js';
import type { Cue } from '../../engine/turn.js';
import type { Store } from '../../store/store.js';
import type { Exchange, Party, Reply } from '../exchange.js';
import type { Flows } from '../flows.js';
import { inputOf, isOver, queuedInput } from './inputs.js';
import type { Outbound } from './outbound.js';
import { field, Refusal } from './request.js';
import { verbsOf } from './say.js';
import type { Form } from './signature.js';
import { document, fitting, joined, type Links, twimlOf } from './twiml.js';

/** A signed webhook. */
export interface Webhook {
  readonly form: Form;
  readonly query: URLSearchParams;
  /** The account that signed it. */
  readonly carrier: string;
  /** The URL under which that carrier reaches our routes. */
  readonly base: string;
}

export interface VoiceParts {
  readonly exchange: Exchange;
  readonly flows: Flows;
  readonly store: Store;
  readonly outbound?: Outbound;
}

/** Asks Twilio to try again when it cannot connect, times out or gets a 5xx. A repeat is harmless. */
export const RETRY = '#rc=2&rp=ct,rt,5xx&rt=6000';
const SECONDS_BETWEEN_ANNOUNCEMENTS = 15;
const HANG_UP = document('<Hangup/>');

export function linksOf(base: string, flow: string): Links {
  const route = `${base}/voice/${encodeURIComponent(flow)}`;
  return {
    turn: (number, query) => `${route}?turn=${number}${query ? `&${query}` : ''}${RETRY}`,
    asset: (id) => `${base}/audio/${id}`,
  };
}

function partyOf({ form, carrier }: Webhook): Party {
  const id = field(form, 'CallSid');
  if (!id || id.length > 200) throw new Refusal(400, 'The request has no CallSid.');
  return { id, carrier };
}

/** Ends a call with an apology, in its own language when that can still be found out. */
export async function apologise({ exchange }: VoiceParts, webhook: Webhook): Promise<string> {
  const english: Cue = {
    type: 'speech',
    runs: [{ text: MESSAGES.en?.failure ?? '' }],
    voice: { language: 'en-US' },
  };
  const cues = await exchange
    .standing(partyOf(webhook))
    .then((standing) => (standing ? exchange.message(standing, 'failure') : [english]))
    .catch(() => [english]);
  return document(`${joined(verbsOf(cues, String))}<Hangup/>`);
}

/** Answers `/voice/:flow`: a new call, or with `turn` a later step of one. */
export async function answerVoice(parts: VoiceParts, name: string, webhook: Webhook): Promise<string> {
  const { exchange, flows } = parts;
  const { form, query, base } = webhook;
  const opening = !query.has('turn');
  if (opening && !flows.has(name)) throw new Refusal(404, `There is no flow "${name}".`);
  const party = partyOf(webhook);
  const turn = opening ? 1 : Number(query.get('turn'));
  if (!Number.isInteger(turn) || turn < 1) throw new Refusal(400, 'turn must be a whole number above 0.');
  const links = linksOf(base, name);
  if (query.has('queued')) return answerQueued(exchange, party, turn, form, links);
  if (isOver(form)) {
    await exchange.hangUp(party, (waitingAt) => inputOf(form, waitingAt));
    return HANG_UP;
  }

  let reply = opening
    ? await begin(parts, name, party, form)
    : await exchange.answer(party, turn, (waitingAt) => inputOf(form, waitingAt));
  if (!reply) throw new Error('A webhook came for a call that is not in the store.');
  if (reply.wait.kind === 'hold') {
    const standing = query.has('held') ? undefined : await exchange.standing(party);
    const line: Cue[] = standing ? await exchange.message(standing, 'hold') : [{ type: 'pause', ms: 1000 }];
    reply = { ...reply, cues: [...reply.cues, ...line] };
  }
  return twimlOf(reply, links, turn, Number(query.get('skip')) || 0);
}

function begin({ exchange, flows }: VoiceParts, name: string, party: Party, form: Form): Promise<Reply> {
  const served = flows.get(name);
  if (!served) throw new Error(`The script of "${name}" has errors, so it cannot take calls.`);
  const outbound = field(form, 'Direction') === 'outbound-api';
  return exchange.begin({
    ...party,
    flow: name,
    version: served.version,
    medium: outbound ? 'robocall' : 'phone',
    direction: outbound ? 'outbound' : 'inbound',
    from: field(form, 'From') ?? null,
    to: field(form, 'To') ?? null,
  });
}

/** Waiting is no turn, or a long wait would use up the call's turns. Only leaving the queue is stored. */
async function answerQueued(
  exchange: Exchange,
  party: Party,
  turn: number,
  form: Form,
  links: Links,
): Promise<string> {
  const standing = await exchange.standing(party);
  if (!standing || standing.call.turn >= turn) return document('<Leave/>');
  const preview = await exchange.preview(standing, queuedInput(form));
  const { snapshot, cues } = preview.step;
  if (snapshot.state !== standing.snapshot.state) {
    await preview.keep();
    return document('<Leave/>');
  }
  setImmediate(preview.announce);
  const verbs = verbsOf(cues, links.asset);
  const music = cues.some(({ type }) => type === 'audio');
  return document(
    joined(verbs.slice(0, fitting(verbs))) +
      (music ? '' : `<Pause length="${SECONDS_BETWEEN_ANNOUNCEMENTS}"/>`),
  );
}

/** Takes a status callback. They may be late, repeated or out of order, and only the last kind matters. */
export async function takeStatus({ exchange, store }: VoiceParts, webhook: Webhook): Promise<void> {
  const party = partyOf(webhook);
  if (!isOver(webhook.form)) return;
  await exchange.hangUp(party);
  const duration = field(webhook.form, 'CallDuration') ?? '';
  if (!/^\d{1,7}$/.test(duration)) return;
  await store.db
    .updateTable('calls')
    .set({ duration: Number(duration) })
    .where('id', '=', party.id)
    .where('carrier', '=', party.carrier)
    .execute();
}
