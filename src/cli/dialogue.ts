import { DIAL_INSTRUCTIONS, type Terminal, typedDialResult, typedInput } from '../channels/terminal.js';
import type { Conversation, Turn } from '../conversation/conversation.js';
import type { Handover, Input } from '../engine/turn.js';

const HANG_UP: Input = { hangup: true };

/** The person at the terminal plays the carrier's part in a handover. */
async function actOut(
  { name, args, text }: Handover,
  terminal: Terminal,
  before: Input | undefined,
): Promise<Input> {
  if (name === 'queue' && before?.result !== 'waiting') {
    terminal.note(`waiting in the queue ${args[0]}`);
    return { result: 'waiting', variables: { queue: { position: 1, size: 1, waited: 0, average: 0 } } };
  }
  if (name === 'record') {
    terminal.note('recording: type a message, or an empty line for none');
    const line = await terminal.read();
    return line === undefined ? HANG_UP : { result: 'done', value: line.trim() };
  }
  if (!['transfer', 'queue', 'dequeue'].includes(name)) {
    terminal.note(`${[name, ...args].join(' ')}${text ? `: ${text}` : ''}`);
    return { result: 'done' };
  }
  terminal.note(`${name} ${args[0]}. ${DIAL_INSTRUCTIONS}`);
  const line = await terminal.read();
  if (line === undefined) return HANG_UP;
  const detail = typedDialResult(line);
  return { result: detail === 'completed' ? 'done' : 'failed', detail };
}

/** Holds a conversation at the terminal, to its end. `watch` sees each input with the turn that it led to. */
export async function holdDialogue(
  conversation: Conversation,
  terminal: Terminal,
  watch?: (input: Input | undefined, turn: Turn) => void,
): Promise<void> {
  let input: Input | undefined;
  for (;;) {
    const turn = await conversation.next(input);
    watch?.(input, turn);
    terminal.say(turn.text);
    if (turn.done) return terminal.note(`the call has ended${turn.outcome ? `: ${turn.outcome}` : ''}`);
    if (turn.handover) input = await actOut(turn.handover, terminal, input);
    else {
      const line = await terminal.read(turn.prompt?.secret);
      input = line === undefined ? HANG_UP : typedInput(line);
    }
  }
}
