import { Marked } from 'marked';
import { MAX_SCRIPT_BYTES } from '../../compiler/limits.js';
import type { ImportContext } from '../../contracts/plugin.js';
import { UserError } from '../../contracts/user-error.js';
import { cleanText } from '../../language/decode.js';
import { FOOTNOTES, separateNotes } from './footnotes.js';
import { frontMatter } from './front-matter.js';
import { Writer } from './writer.js';

const MAX_CHARACTERS = 1_000_000;

/** The script that says what a Markdown document says. Each kind of change is told once. */
export function convert(markdown: string, { file, warn }: ImportContext): string {
  const tooLong = `${file} is too long for one script. Split it, and join the parts with [[include …]].`;
  if (markdown.length > MAX_CHARACTERS) throw new UserError(tooLong);
  if (markdown.includes('\0')) throw new UserError(`${file} is not text. Save it as Markdown first.`);
  const warnings = new Set<string>();
  const note = (message: string): void => void warnings.add(message);
  const { head, body } = frontMatter(cleanText(markdown), { file, warn: note });

  let script: string;
  try {
    const tokens = new Marked({ extensions: FOOTNOTES }).lexer(separateNotes(body));
    script = `${[...head, new Writer(note).document(tokens)].filter(Boolean).join('\n\n')}\n`;
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new UserError(`${file} nests quotes, lists or emphasis too deeply to read. Flatten them.`, {
      cause,
    });
  }
  if (new TextEncoder().encode(script).length > MAX_SCRIPT_BYTES) throw new UserError(tooLong);
  for (const message of warnings) warn(message);
  return script;
}
