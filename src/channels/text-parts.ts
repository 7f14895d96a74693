import type { CallRef, Exchange, Reply } from '../calls/exchange.js';
import type { Expiry } from '../calls/expiry.js';
import type { Flows } from '../calls/flows.js';
import type { Outages } from '../calls/outages.js';
import { fieldsOf } from '../contracts/handover.js';
import type { Logger } from '../contracts/logger.js';
import type { Input, Prompt } from '../contracts/turn.js';
import { isUnheard } from '../conversation/follow-up.js';
import { scrub } from '../conversation/secrets.js';
import { messageIn } from '../conversation/typed-message.js';
import { queueFollowUp } from '../store/follow-ups.js';
import type { Store, StoredCall } from '../store/store.js';

/** What SMS and chat are built from. */
export interface TextParts {
  readonly exchange: Exchange;
  readonly expiry: Expiry;
  readonly flows: Flows;
  readonly store: Store;
  readonly outages: Outages;
  readonly logger: Logger;
}

/** What a conversation's last turn waits for. */
export async function waitOf({ exchange }: TextParts, call: StoredCall): Promise<Reply['wait']> {
  const [reply] = await exchange.replies(call, call.turn);
  return reply?.wait ?? { kind: 'end', reason: 'failed' };
}

/** What the person is being asked, if anything: a prompt, or to type a message. */
export const promptOf = (wait: Reply['wait']): Prompt | undefined =>
  wait.kind === 'prompt' ? wait : wait.kind === 'handover' ? wait.prompt : undefined;

/**
 * Takes a written answer as a turn. A typed message is its own transcription, so it runs the script's `transcribed`.
 * That is queued first, because only then does a repeat after a crash still find the conversation waiting for it.
 */
export async function answerInWriting(
  { exchange, flows, store }: TextParts,
  party: CallRef,
  turn: number,
  input: Input,
  prompt: Prompt | undefined,
): Promise<Reply | undefined> {
  const current = prompt?.collect && messageIn(input) ? await exchange.read(party) : undefined;
  if (current?.call.turn === turn - 1 && !current.snapshot.ended) {
    const { call, snapshot } = current;
    const flow = await flows.version(call.version);
    const { wait } = flow.meta(snapshot.state);
    const { entry } = wait?.kind === 'handover' ? fieldsOf(wait.params) : {};
    if (wait?.kind === 'handover' && typeof entry === 'string' && isUnheard(flow.definition, entry)) {
      const text = scrub(snapshot.memory, messageIn(input));
      const names = [...(wait.sets ?? []), ...entry.split(' ').slice(1, 2)];
      const variables = Object.fromEntries(names.map((each) => [each, text]));
      await queueFollowUp(store.db, { id: `${call.id}-${turn}`, entry, call, variables });
    }
  }
  return exchange.answer(party, turn, () => input);
}
