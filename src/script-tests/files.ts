// Where tests are kept on disk. Nothing else in this folder needs Node.

import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import type { Handovers } from '../contracts/handover.js';
import { UserError } from '../contracts/user-error.js';
import { cleanText, decodeText } from '../language/decode.js';
import { parseTranscript } from './parse.js';

const read = (file: string): string => (existsSync(file) ? decodeText(readFileSync(file)) : '');

function write(file: string, text: string): void {
  mkdirSync(dirname(file), { recursive: true });
  // A crash half way must not cost the tests that the file had.
  writeFileSync(`${file}.tmp`, text);
  renameSync(`${file}.tmp`, file);
}

/** The script that a file of tests is for: the one that it names, or NAME.ws for NAME.test and NAME.more.test. */
export function scriptOf(file: string): string | undefined {
  const named = /^[ \t]*script[ \t]*:[ \t]*["“]?(.+?)["”]?$/im.exec(cleanText(read(file)))?.[1];
  if (named) return join(dirname(file), named.trim());
  for (let stem = file; /[^/\\]\.[^./\\]*$/.test(stem); ) {
    stem = stem.replace(/\.[^.]*$/, '');
    const script = [`${stem}.ws`, `${stem}.WS`].find((path) => existsSync(path));
    if (script) return script;
  }
  return undefined;
}

/** Checks that a script's test can be added to a file, and gives a name that no test in it has. */
export function nextTestName(file: string, script: string, handovers: Handovers): string {
  if (!/\.test$/i.test(file))
    throw new UserError(`A test's file ends in .test. Try: --record ${script.replace(/\.ws$/i, '.test')}`);
  const { tests } = parseTranscript(read(file), file, handovers);
  const owner = scriptOf(file);
  if (owner ? resolve(owner) !== resolve(script) : tests.length)
    throw new UserError(`${file} is for the tests of ${owner ?? 'another script'}. Record to another file.`);
  const taken = new Set(tests.map(({ name }) => name));
  let number = 1;
  while (taken.has(`Recorded call ${number}`)) number++;
  return `Recorded call ${number}`;
}

/** Adds a test after those that a file has. */
export function addTest(file: string, script: string, test: string): void {
  const before = read(file);
  const path = relative(dirname(file), script).split(sep).join('/');
  const parts = [scriptOf(file) ? '' : `Script: ${path}`, before.trimEnd(), test];
  const text = parts.filter(Boolean).join('\n\n');
  write(file, before.includes('\r\n') ? text.replace(/\r?\n/g, '\r\n') : text);
}

const headerOf = (body: string): string =>
  `# Written by "wordscript test --generate", which replaces it unless it is edited. ${createHash('sha256').update(body).digest('hex').slice(0, 12)}\n`;

/** Saves generated tests beside their script. A file that a person has written or changed is left alone. */
export function saveGenerated(script: string, tests: string): string {
  const body = cleanText(`\n${tests}`);
  for (let number = 1; ; number++) {
    const file = script.replace(/(\.ws)?$/i, `.generated${number > 1 ? `-${number}` : ''}.test`);
    const before = cleanText(read(file));
    const rest = before.slice(before.indexOf('\n') + 1);
    if (before && before !== headerOf(rest) + rest) continue;
    write(file, headerOf(body) + body);
    return file;
  }
}
