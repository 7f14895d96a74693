import { createInterface } from 'node:readline';
import type { Input } from '../contracts/turn.js';

const INSTRUCTIONS = 'Type what you say, or "press 1" for keys. An empty line is silence; Ctrl-D hangs up.';

/** What a typed line means at a prompt. */
export function typedInput(line: string): Input {
  const text = line.trim();
  const keys = /^press\s+([\d*#][\d*#\s]*)$/i.exec(text)?.[1];
  if (keys) return { keys: keys.replace(/\s/g, '') };
  return text ? { speech: text } : { silence: true };
}

export type DialResult = 'completed' | 'busy' | 'no-answer' | 'failed';

export const DIAL_INSTRUCTIONS = 'Type "answered", "busy", "no answer" or "failed".';

/** How a typed line says that a transfer or a queue ends. Anything but the words offered is no answer. */
export function typedDialResult(line: string): DialResult {
  const text = line.trim().toLowerCase();
  if (/^(answer(ed)?|completed|done)$/.test(text)) return 'completed';
  return text === 'busy' || text === 'failed' ? text : 'no-answer';
}

export interface Terminal {
  say(text: string): void;
  /** Something that happens, and is not said. */
  note(text: string): void;
  /** The next line; undefined at the end of the input. A secret one is never echoed. */
  read(secret?: boolean): Promise<string | undefined>;
  close(): void;
}

export function openTerminal(instructions = INSTRUCTIONS): Terminal {
  const { stdin, stdout } = process;
  const live = Boolean(stdin.isTTY && stdout.isTTY);
  const lines = createInterface({ input: stdin, output: live ? stdout : undefined, prompt: '> ' });
  const iterator = lines[Symbol.asyncIterator]();
  // Text from a data file or a server must not drive the terminal.
  const print = (text: string): void =>
    void stdout.write(`${text.replaceAll('\t', ' ').replace(/(?!\n)\p{Cc}/gu, '')}\n`);
  const note = (text: string): void => print(`(${text})`);
  if (live) note(instructions);
  return {
    say: (text) => text && print(text),
    note,
    async read(secret) {
      if (live) lines.prompt();
      const { value, done } = await iterator.next();
      if (!live && !done) print(`> ${secret ? '…' : value}`.trimEnd());
      return done ? undefined : value;
    },
    close: () => lines.close(),
  };
}
