// Changes a script on disk, and keeps the way that its author's editor saves it.

import { randomUUID } from 'node:crypto';
import { chmodSync, existsSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decodeText } from '../language/decode.js';

const ENCODINGS = ['utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be', 'windows-1252'];

/** Text in the encoding of `model`, with its byte order mark. Undefined when that would lose something of either. */
export async function encodedLike(model: Uint8Array, text: string): Promise<Uint8Array | undefined> {
  const { default: iconv } = await import('iconv-lite');
  const old = decodeText(model);
  for (const encoding of ENCODINGS) {
    for (const addBOM of [false, true]) {
      if (!iconv.encode(old, encoding, { addBOM }).equals(model)) continue;
      const bytes = iconv.encode(text, encoding, { addBOM });
      return decodeText(bytes) === text ? bytes : undefined;
    }
  }
  return undefined;
}

/** Replaces a file in one step, so that a reader or a crash finds all of the old text or all of the new. */
export function replaceFile(file: string, bytes: Uint8Array): void {
  const target = existsSync(file) ? realpathSync(file) : file;
  const aside = join(dirname(target), `.${randomUUID()}.tmp`);
  try {
    writeFileSync(aside, bytes, { flush: true });
    if (existsSync(target)) chmodSync(aside, statSync(target).mode);
    renameSync(aside, target);
  } finally {
    rmSync(aside, { force: true });
  }
}
