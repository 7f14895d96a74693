import { createHmac, randomBytes } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Settings } from './settings.js';

const FOLDER = '.wordscript';

/** A random key that is made once and kept. It appears whole or not at all, whoever else is making it. */
function kept(name: string): string {
  const file = join(FOLDER, name);
  if (!existsSync(file)) {
    mkdirSync(FOLDER, { recursive: true, mode: 0o700 });
    const draft = `${file}.${process.pid}`;
    writeFileSync(draft, `${randomBytes(24).toString('hex')}\n`, { mode: 0o600, flush: true });
    try {
      linkSync(draft, file);
    } catch (error) {
      if (!existsSync(file)) throw error;
    } finally {
      rmSync(draft);
    }
  }
  return readFileSync(file, 'utf8').trim();
}

export const adminToken = (settings: Settings): string =>
  settings.WORDSCRIPT_ADMIN_TOKEN ?? kept('admin-token');

export const sealingSecret = (settings: Settings): string => settings.WORDSCRIPT_SECRET ?? kept('secret');

/** The local carrier's credentials. They follow from the admin token, so whoever has that can place trial calls. */
export function localCredentials(settings: Settings): { accountSid: string; authToken: string } {
  const authToken = createHmac('sha256', adminToken(settings))
    .update('local carrier')
    .digest('hex')
    .slice(0, 32);
  return { accountSid: `AC${'0'.repeat(32)}`, authToken };
}
