import {
  DIAL_INSTRUCTIONS,
  openTerminal,
  type Terminal,
  typedDialResult,
  typedInput,
} from '../channels/terminal.js';
import type { Handover, Input } from '../contracts/turn.js';
import type { Conversation, Turn } from '../conversation/conversation.js';

/** The other party of `run`: a person or a program. */
export interface Partner {
  show(turn: Turn): void;
  /** The answer to a turn's prompt or handover. `before` is the input that led to the turn. */
  reply(turn: Turn, before: Input | undefined): Promise<Input>;
  close(): void;
}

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

/** A person at the terminal. */
export function typingPartner(): Partner {
  const terminal = openTerminal();
  return {
    show({ text, done, outcome }) {
      terminal.say(text);
      if (done) terminal.note(`the call has ended${outcome ? `: ${outcome}` : ''}`);
    },
    async reply({ handover, prompt }, before) {
      if (handover) return actOut(handover, terminal, before);
      const line = await terminal.read(prompt?.secret);
      return line === undefined ? HANG_UP : typedInput(line);
    },
    close: terminal.close,
  };
}

/** Holds a conversation to its end, and gives its turns. */
export async function holdDialogue(conversation: Conversation, partner: Partner): Promise<Turn[]> {
  const turns: Turn[] = [];
  try {
    for (let input: Input | undefined; ; ) {
      const turn = await conversation.next(input);
      turns.push(turn);
      partner.show(turn);
      if (turn.done) return turns;
      input = await partner.reply(turn, input);
    }
  } finally {
    partner.close();
  }
}
