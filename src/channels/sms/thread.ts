import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Prompt } from '../../contracts/turn.js';
import type { TextRow } from '../../store/tables.js';
import { promptOf, type TextParts, waitOf } from '../text-parts.js';

/** A text from a person, as a signed webhook brought it. */
export interface Text {
  readonly sid: string;
  readonly carrier: string;
  readonly flow: string;
  readonly from: string;
  readonly to: string;
  readonly body: string;
  readonly stops: boolean;
}

/** The turn that a text is to take, and the prompt that it answers. */
export type Place = Pick<TextRow, 'call' | 'turn'> & { readonly prompt?: Prompt };

/** A text that has had its turn for this long without taking it was lost with its process. */
const LONGEST_TURN = 5000;
const POLL = 25;

const threadOf = ({ carrier, from, to }: Text): string =>
  createHash('sha256')
    .update(JSON.stringify([carrier, from, to]))
    .digest('base64url');

/** Whether a text continues a conversation of its flow, or repeats one of its texts. */
export async function hasBegun({ store }: TextParts, text: Text): Promise<boolean> {
  const call = await store.db
    .selectFrom('texts')
    .innerJoin('calls', 'calls.id', 'texts.call')
    .select('key')
    .where('thread', '=', threadOf(text))
    .where('flow', '=', text.flow)
    .where((row) => row('status', '=', 'in-progress').or('sid', '=', text.sid))
    .limit(1)
    .executeTakeFirst();
  return call !== undefined;
}

/**
 * Gives a text its place among those between its two numbers. Texts carry no turn number, so the place is stored
 * first: a repeat finds the same one, and two texts at once get one each, in whichever process they land.
 */
export async function placeOf(parts: TextParts, text: Text): Promise<Place> {
  const { db } = parts.store;
  const thread = threadOf(text);
  const texts = db.selectFrom('texts').selectAll().where('thread', '=', thread);
  for (;;) {
    const last = await texts.orderBy('number', 'desc').limit(1).executeTakeFirst();
    const known = await texts.where('sid', '=', text.sid).executeTakeFirst();
    if (known) return { ...known, prompt: await promptBefore(parts, known) };
    const place = await placeAfter(parts, text, last);
    if (!place) {
      await sleep(POLL);
      continue;
    }
    const { call, turn } = place;
    const { numInsertedOrUpdatedRows } = await db
      .insertInto('texts')
      .values({ thread, number: (last?.number ?? 0) + 1, sid: text.sid, call, turn, at: Date.now() })
      .onConflict((conflict) => conflict.doNothing())
      .executeTakeFirstOrThrow();
    if (numInsertedOrUpdatedRows) return place;
  }
}

async function promptBefore(parts: TextParts, { call: id, turn }: TextRow): Promise<Prompt | undefined> {
  if (!id || !turn || turn === 1) return undefined;
  const call = await parts.store.call(id);
  const wait = call && (await waitOf(parts, { ...call, turn: turn - 1 }));
  return wait && promptOf(wait);
}

/** Undefined while the text before is still taking its turn. */
async function placeAfter(parts: TextParts, text: Text, last?: TextRow): Promise<Place | undefined> {
  const ref = { id: last?.call ?? '', carrier: text.carrier };
  const call = ref.id ? await parts.store.call(ref.id) : undefined;
  if (last?.turn && last.turn > (call?.turn ?? 0) && Date.now() < last.at + LONGEST_TURN) return undefined;
  if (text.stops) return { call: call?.id ?? null, turn: null };

  if (call && call.flow !== text.flow) await parts.exchange.hangUp(ref);
  if (!call || !(await parts.expiry.openUntil(ref))) return { call: text.sid, turn: 1 };
  const wait = await waitOf(parts, call);
  const prompt = promptOf(wait);
  if (prompt) return { call: call.id, turn: call.turn + 1, prompt };
  // Sent while work is under way, it cannot be the answer to a question that has yet to be asked.
  const early = wait.kind === 'hold' && Date.now() < wait.until;
  return { call: call.id, turn: early ? null : call.turn + 1 };
}
