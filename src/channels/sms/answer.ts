import { answersOn } from '../../conversation/channels.js';
import { destinationOf } from '../../conversation/destination.js';
import { escapeXml } from '../../conversation/ssml.js';
import { textOf } from '../../conversation/step.js';
import { addToDnc } from '../../store/dnc.js';
import type { Party, Reply } from '../exchange.js';
import type { TextParts } from '../text-parts.js';
import { Refusal } from '../twilio/request.js';
import { document } from '../twilio/twiml.js';
import { writtenInput } from '../written.js';
import { placeOf, type Text } from './thread.js';
import { choicesLine, linesOf, split } from './wording.js';

/** Asks Twilio to try again when it cannot connect or gets a 5xx. A repeat is harmless. */
export const SMS_RETRY = '#rc=2&rp=ct,5xx';
/** Twilio waits 15 s for a webhook. Work that takes longer than this goes on behind a redirect. */
const PATIENCE = 6000;
/** This many full messages fit in Twilio's 64 kB, however they are escaped. */
const MOST_MESSAGES = 6;

/** Where a redirect takes up the reply to a text: at a turn, and after some of its messages. */
export interface Sequel {
  readonly turn?: number;
  readonly skip: number;
  link(turn: number, skip: number): string;
}

export const messagesOf = (bodies: readonly string[]): string =>
  bodies.map((body) => `<Message>${escapeXml(body)}</Message>`).join('');

/** Twilio confirms a STOP itself and would refuse our reply. It counts whatever has become of the flow. */
export async function takeStop(parts: TextParts, text: Text): Promise<string> {
  const { carrier } = text;
  const { call } = await placeOf(parts, text);
  const sender = destinationOf(text.from);
  if (sender?.kind === 'number')
    await addToDnc(parts.store.db, [{ phone: sender.address, carrier, reason: 'texted STOP', call }]);
  if (call) await parts.exchange.hangUp({ id: call, carrier });
  return document('');
}

/** The TwiML that answers a text. */
export async function answerText(parts: TextParts, text: Text, sequel: Sequel): Promise<string> {
  const { exchange, expiry, flows } = parts;
  const { flow, carrier, from, to } = text;
  const served = flows.get(flow);
  if (!flows.has(flow)) throw new Refusal(404, `There is no flow "${flow}".`);
  if (!served) throw new Error(`The script of "${flow}" has errors, so it cannot take texts.`);
  if (!answersOn(served.flow.definition, 'sms'))
    throw new Refusal(404, `The flow "${flow}" does not answer texts. List sms in its [[@ channels: …]].`);

  const deadline = Date.now() + PATIENCE;
  const place = await placeOf(parts, text);
  const party = { id: place.call ?? '', carrier };
  if (place.turn === null) {
    const standing = await exchange.standing(party);
    return document(standing ? messagesOf(split(textOf(await exchange.message(standing, 'hold')))) : '');
  }
  const turn = sequel.turn ?? place.turn;
  const input = place.prompt && turn === place.turn ? writtenInput(text.body, place.prompt) : {};
  const { version } = served;
  let reply =
    turn === 1
      ? await expiry.begin({ ...party, flow, version, medium: 'sms', direction: 'inbound', from, to })
      : await exchange.answer(party, turn, () => input);
  while (reply?.wait.kind === 'hold' && Date.now() < deadline) {
    const rest = await exchange.answer(party, reply.next, () => ({}));
    reply = rest && { ...rest, cues: [...reply.cues, ...rest.cues] };
  }
  if (!reply) throw new Error('A text came for a conversation that is not in the store.');

  const bodies = (await bodiesOf(parts, party, reply)).slice(sequel.skip);
  let link = reply.wait.kind === 'hold' ? sequel.link(reply.next, 0) : '';
  if (bodies.length > MOST_MESSAGES) link = sequel.link(turn, sequel.skip + MOST_MESSAGES);
  const redirect = link && `<Redirect method="POST">${escapeXml(link + SMS_RETRY)}</Redirect>`;
  return document(messagesOf(bodies.slice(0, MOST_MESSAGES)) + redirect);
}

async function bodiesOf({ store, flows }: TextParts, party: Party, { cues, wait }: Reply): Promise<string[]> {
  const lines = linesOf(cues);
  const call = await store.call(party.id);
  if (call && wait.kind === 'prompt')
    lines.push(choicesLine(wait, (await flows.version(call.version)).translator));
  return split(lines.filter(Boolean).join('\n'));
}
