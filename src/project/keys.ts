import { createHmac, randomBytes } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../contracts/user-error.js';
import { isPostgres } from '../store/location.js';
import type { Settings } from './settings.js';

const FOLDER = '.wordscript';
const FILES = { WORDSCRIPT_ADMIN_TOKEN: 'admin-token', WORDSCRIPT_SECRET: 'secret' } as const;
type Key = keyof typeof FILES;

/** The file of a key that was generated because its setting was empty. */
export const whereKept = (name: Key): string => join(FOLDER, FILES[name]);

/** A random key that is made once and kept. It appears whole or not at all, whoever else is making it. */
function kept(name: Key): string {
  const file = whereKept(name);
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

function key(settings: Settings, name: Key): string {
  const given = settings[name];
  if (given) return given;
  if (!isPostgres(settings.DATABASE_URL)) return kept(name);
  const missing = (Object.keys(FILES) as Key[]).filter((each) => !settings[each]);
  const advice = missing.map((each) => {
    const file = whereKept(each);
    return existsSync(file)
      ? `To keep the ${each} that was used here so far, take it from ${file}.`
      : `For a new ${each}, run: openssl rand -hex 24`;
  });
  throw new UserError(
    [`With PostgreSQL, ${missing.join(' and ')} must be set, the same for every process.`, ...advice].join(
      '\n',
    ),
  );
}

export const adminToken = (settings: Settings): string => key(settings, 'WORDSCRIPT_ADMIN_TOKEN');

export const sealingSecret = (settings: Settings): string => key(settings, 'WORDSCRIPT_SECRET');

/** What to tell someone whose secret is not their database's. */
export function wrongSecret(settings: Settings): UserError {
  const file = whereKept('WORDSCRIPT_SECRET');
  const given = settings.WORDSCRIPT_SECRET;
  const lines = [
    `${given ? 'WORDSCRIPT_SECRET' : `The secret in ${file}`} is not the one that this database was first served with.`,
    `Set WORDSCRIPT_SECRET to that one, the same for every process. If none was set then, it is in ${file} where that server ran.`,
    'If it is lost, or you mean to change it, stop every server and run: wordscript store reset-secret',
  ];
  return new UserError(lines.join('\n'));
}

/** The local carrier's credentials. They follow from the admin token, so whoever has that can place trial calls. */
export function localCredentials(settings: Settings): { accountSid: string; authToken: string } {
  const authToken = createHmac('sha256', adminToken(settings))
    .update('local carrier')
    .digest('hex')
    .slice(0, 32);
  return { accountSid: `AC${'0'.repeat(32)}`, authToken };
}
