import type { Reply } from '../../calls/exchange.js';
import { answersOn, firstTextFor } from '../../conversation/channels.js';
import { textOf } from '../../conversation/step.js';
import { Refusal } from '../../http/respond.js';
import { answerInWriting, type TextParts } from '../text-parts.js';
import { writtenInput } from '../written.js';
import { hasBegun, placeOf, type Text } from './thread.js';
import { choicesLine, linesOf } from './wording.js';

/** A carrier waits about 15 s for a reply. Work that takes longer than this is reported as pending. */
const ANSWER_WITHIN_MS = 6000;

export interface TextAnswer {
  readonly call: string;
  readonly text: string;
  /** The conversation is still working on the text. Ask again with the same one. */
  readonly pending?: true;
}

function servedVersion({ flows }: TextParts, flow: string): string {
  const served = flows.get(flow);
  if (!flows.has(flow)) throw new Refusal(404, `There is no flow "${flow}".`);
  if (!served) throw new Error(`The script of "${flow}" has errors, so it cannot take texts.`);
  if (!answersOn(served.flow.definition, 'sms'))
    throw new Refusal(404, `The flow "${flow}" does not answer texts. List sms in its [[@ channels: …]].`);
  return served.version;
}

async function begin(parts: TextParts, id: string, { flow, carrier, from, to, body }: Text): Promise<Reply> {
  const version = servedVersion(parts, flow);
  const { definition } = await parts.flows.version(version);
  const call = { id, carrier, flow, version, medium: 'sms', direction: 'inbound', from, to } as const;
  return parts.expiry.begin(call, firstTextFor(definition, body));
}

/** Takes a text's turn. A repeat of the text gets the same answer. */
export async function answerText(parts: TextParts, text: Text): Promise<TextAnswer> {
  const { exchange, flows } = parts;
  const { flow, carrier } = text;
  // A conversation goes on in a process that lacks its flow's file.
  if (flows.has(flow) || !(await hasBegun(parts, text))) servedVersion(parts, flow);

  const deadline = Date.now() + ANSWER_WITHIN_MS;
  const place = await placeOf(parts, text);
  const ref = { id: place.call ?? '', carrier };
  if (place.turn === null) {
    const state = await exchange.read(ref);
    return { call: ref.id, text: state ? textOf(await exchange.message(state, 'hold')) : '' };
  }
  const input = place.prompt ? writtenInput(text.body, place.prompt) : {};
  let reply =
    place.turn === 1 && (flows.has(flow) || !(await exchange.read(ref)))
      ? await begin(parts, ref.id, text)
      : await answerInWriting(parts, ref, place.turn, input, place.prompt);
  while (reply?.wait.kind === 'hold' && Date.now() < deadline) {
    const rest = await exchange.answer(ref, reply.next, () => ({}));
    reply = rest && { ...rest, cues: [...reply.cues, ...rest.cues] };
  }
  if (!reply) throw new Error('A text came for a conversation that is not in the store.');

  if (reply.wait.kind === 'hold') return { call: ref.id, text: '', pending: true };
  return { call: ref.id, text: await wordingOf(parts, ref.id, reply) };
}

async function wordingOf({ store, flows }: TextParts, id: string, reply: Reply): Promise<string> {
  const lines = linesOf(reply.cues);
  const call = await store.call(id);
  if (call && reply.wait.kind === 'prompt')
    lines.push(choicesLine(reply.wait, (await flows.version(call.version)).translator));
  return lines.join('\n').trim();
}
