import type { CallRef, Reply } from '../../calls/exchange.js';
import { answersOn } from '../../conversation/channels.js';
import { destinationOf } from '../../conversation/destination.js';
import { escapeXml } from '../../conversation/speech/ssml.js';
import { textOf } from '../../conversation/step.js';
import { Refusal } from '../../http/respond.js';
import { addToDnc } from '../../store/dnc.js';
import { document } from '../../twilio/twiml/twiml.js';
import type { TextParts } from '../text-parts.js';
import { writtenInput } from '../written.js';
import { hasBegun, placeOf, type Text } from './thread.js';
import { choicesLine, linesOf, MOST_MESSAGES, split } from './wording.js';

/** Asks Twilio to try again when it cannot connect or gets a 5xx. A repeat is harmless. */
export const SMS_RETRY = '#rc=2&rp=ct,5xx';
/** Twilio waits 15 s for a webhook. Work that takes longer than this goes on behind a redirect. */
const PATIENCE = 6000;
/** This many full messages fit in Twilio's 64 kB, however they are escaped. */
const MOST_AT_ONCE = 6;

/** A redirect brings the same text again, with the count of the messages that have been sent for it. */
export interface Sequel {
  readonly route: string;
  readonly sent: number;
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

function servedVersion({ flows }: TextParts, flow: string): string {
  const served = flows.get(flow);
  if (!flows.has(flow)) throw new Refusal(404, `There is no flow "${flow}".`);
  if (!served) throw new Error(`The script of "${flow}" has errors, so it cannot take texts.`);
  if (!answersOn(served.flow.definition, 'sms'))
    throw new Refusal(404, `The flow "${flow}" does not answer texts. List sms in its [[@ channels: …]].`);
  return served.version;
}

/** The TwiML that answers a text. */
export async function answerText(parts: TextParts, text: Text, { route, sent }: Sequel): Promise<string> {
  const { exchange, expiry, flows } = parts;
  const { flow, carrier, from, to } = text;
  // A conversation goes on in a process that lacks its flow's file.
  if (flows.has(flow) || !(await hasBegun(parts, text))) servedVersion(parts, flow);

  const deadline = Date.now() + PATIENCE;
  const place = await placeOf(parts, text);
  const party = { id: place.call ?? '', carrier };
  if (place.turn === null) {
    const standing = await exchange.read(party);
    return document(standing ? messagesOf(split(textOf(await exchange.message(standing, 'hold')))) : '');
  }
  const input = place.prompt ? writtenInput(text.body, place.prompt) : {};
  let reply =
    place.turn === 1 && (flows.has(flow) || !(await exchange.read(party)))
      ? await expiry.begin({
          ...party,
          flow,
          version: servedVersion(parts, flow),
          medium: 'sms',
          direction: 'inbound',
          from,
          to,
        })
      : await exchange.answer(party, place.turn, () => input);
  while (reply?.wait.kind === 'hold' && Date.now() < deadline) {
    const rest = await exchange.answer(party, reply.next, () => ({}));
    reply = rest && { ...rest, cues: [...reply.cues, ...rest.cues] };
  }
  if (!reply) throw new Error('A text came for a conversation that is not in the store.');

  const redirect = (count: number): string =>
    `<Redirect method="POST">${escapeXml(`${route}?sent=${count}${SMS_RETRY}`)}</Redirect>`;
  if (reply.wait.kind === 'hold') return document(redirect(0));
  const bodies = await bodiesOf(parts, party, reply);
  const upTo = sent + MOST_AT_ONCE;
  return document(messagesOf(bodies.slice(sent, upTo)) + (bodies.length > upTo ? redirect(upTo) : ''));
}

async function bodiesOf(
  { store, flows, logger }: TextParts,
  { id }: CallRef,
  reply: Reply,
): Promise<string[]> {
  const lines = linesOf(reply.cues);
  const call = await store.call(id);
  if (call && reply.wait.kind === 'prompt')
    lines.push(choicesLine(reply.wait, (await flows.version(call.version)).translator));
  const bodies = split(lines.filter(Boolean).join('\n'));
  if (bodies.length <= MOST_MESSAGES) return bodies;
  const excess = `A reply needs ${bodies.length} texts, and Twilio sends at most ${MOST_MESSAGES}.`;
  logger.warn({ call: id }, `${excess} Its middle was left out. Put a prompt between its parts.`);
  // The end has the question.
  return [...bodies.slice(0, MOST_MESSAGES - 3), '…', ...bodies.slice(-2)];
}
