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
