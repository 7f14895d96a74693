import { openTerminal, type Terminal, typedInput } from '../channels/terminal.js';
import { type HandoverDefinition, type Handovers, resultNamed, resultsOf } from '../contracts/handover.js';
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
  { name, args, text, cues, prompt }: Handover,
  definition: HandoverDefinition | undefined,
  terminal: Terminal,
  before: Input | undefined,
): Promise<Input> {
  const title = `${name} ${args.join(', ')}`.trim();
  if (!definition?.twiml && !definition?.instant) {
    terminal.note(`${title}: no plugin carries this out, so it fails`);
    return { result: 'failed' };
  }
  if (definition.instant) {
    terminal.note(`${title}${text ? `: ${text}` : ''}`);
    return { result: 'done' };
  }
  const waiting = resultNamed(definition, 'waiting');
  if (waiting && before?.result !== 'waiting') {
    terminal.note(`waiting in the ${title}`);
    return waiting;
  }
  if (cues) terminal.note(`whoever picks up hears: ${text}`);
  const words = resultsOf(definition).flatMap(([word, { result }]) =>
    result === 'waiting' ? [] : `"${word}"`,
  );
  const choices = `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
  terminal.note(
    definition.listens
      ? 'recording: type a message, or an empty line for none'
      : `${title}. Type ${choices}${prompt ? ', or answer as the caller' : ''}.`,
  );
  const line = await terminal.read();
  if (line === undefined) return HANG_UP;
  if (definition.listens) return { result: 'done', value: line.trim() };
  const answer = prompt && typedInput(line);
  return (
    resultNamed(definition, line) ?? answer ?? resultNamed(definition, 'no answer') ?? { result: 'failed' }
  );
}

/** A person at the terminal. */
export function typingPartner(handovers: Handovers): Partner {
  const terminal = openTerminal();
  return {
    show({ text, done, outcome }) {
      terminal.say(text);
      if (done) terminal.note(`the call has ended${outcome ? `: ${outcome}` : ''}`);
    },
    async reply({ handover, prompt }, before) {
      if (handover) return actOut(handover, handovers.get(handover.name), terminal, before);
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
