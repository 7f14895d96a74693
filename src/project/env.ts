import { existsSync, readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { cleanText, decodeText } from '../language/decode.js';

/** Adds what `.env` in the working folder sets to the environment. The environment's own values win. */
export function loadEnv(): void {
  if (!existsSync('.env')) return;
  for (const [name, value] of Object.entries(parseEnv(cleanText(decodeText(readFileSync('.env')))))) {
    process.env[name] ??= value;
  }
}
