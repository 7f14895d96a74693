// In SMS and chat, a handover that listens for a message, as `record` does, takes a typed one.

import type { TaskWait } from '../contracts/definition.js';
import type { Input, Prompt } from '../contracts/turn.js';
import { answerTask } from './answer.js';
import { isMessaging } from './channels.js';
import type { Snapshot } from './machine/memory.js';
import type { World } from './machine/world.js';
import type { Runnable } from './runnable.js';
import { scrub } from './secrets.js';
import type { Answer } from './taken.js';

const LONGEST_MESSAGE = 2000;

export const takesTypedMessage = (
  { registry }: Runnable,
  { call }: World,
  { kind, tag }: TaskWait,
): boolean => kind === 'handover' && isMessaging(call.medium) && registry.handover.get(tag)?.listens === true;

export const messagePrompt = (language: string): Prompt => ({
  kind: 'prompt',
  choices: [],
  collect: { type: 'text' },
  input: 'both',
  timeout: 0,
  bargein: true,
  language,
});

export const messageIn = ({ speech, keys }: Input): string =>
  (speech ?? keys ?? '').trim().slice(0, LONGEST_MESSAGE);

/** The message is the handover's value. It is also among the person's words, so that transcripts show it. */
export function answerWithMessage(flow: Runnable, snapshot: Snapshot, input: Input): Answer {
  const { state, memory } = snapshot;
  const { file, line } = flow.meta(state).at;
  const value = messageIn(input);
  const { event, events } = answerTask(flow, snapshot, { result: 'done', value });
  if (!value) return { event, events };
  return { event, events: [{ type: 'heard', speech: scrub(memory, value), state, file, line }, ...events] };
}
