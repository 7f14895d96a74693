// Changes a script on disk, and keeps the way that its author's editor saves it.

import { randomUUID } from 'node:crypto';
import {
  accessSync,
  chmodSync,
  constants,
  linkSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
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

/** Writes bytes beside a file, for `place` to move in one step. So no reader or crash ever finds half of them. */
function beside<T>(file: string, bytes: Uint8Array, place: (aside: string) => T): T {
  const aside = join(dirname(file), `.${randomUUID()}.tmp`);
  try {
    writeFileSync(aside, bytes, { flush: true });
    return place(aside);
  } finally {
    rmSync(aside, { force: true });
  }
}

/** Replaces a file, unless it no longer holds `old`. It says whether it did. */
export function replaceFile(file: string, old: Uint8Array, bytes: Uint8Array): boolean {
  const target = realpathSync(file);
  accessSync(target, constants.W_OK);
  return beside(target, bytes, (aside) => {
    chmodSync(aside, statSync(target).mode);
    const unchanged = readFileSync(target).equals(old);
    if (unchanged) renameSync(aside, target);
    return unchanged;
  });
}

/** Fails with EEXIST when the name is taken. */
export function createFile(file: string, bytes: Uint8Array): void {
  beside(file, bytes, (aside) => linkSync(aside, file));
}
