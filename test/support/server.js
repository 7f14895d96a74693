import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import twilio from 'twilio';
import { onTestFinished } from 'vitest';
import { createWordscriptEngine, standardPlugins } from '../../src/index.js';
import { createCarrier } from '../../src/local-carrier/carrier.js';
import { readSettings } from '../../src/project/settings.js';
import { openRuntime } from '../../src/server/runtime.js';
import { serve } from '../../src/server/serve.js';
import { readTurns } from '../../src/store/turns.js';
import { freshDatabase } from './postgres.js';
import { project } from './project.js';

export const ACCOUNT = { accountSid: `AC${'1'.repeat(32)}`, authToken: 'test-auth-token' };
export const ADMIN_TOKEN = 'test-admin-token';
export const CALLER = '+12025550123';

export const newSid = () => `CA${randomBytes(16).toString('hex')}`;

/** Posts a webhook, signed by Twilio's own package. */
export async function post(url, params, { signedFor = url, token = ACCOUNT.authToken, headers } = {}) {
  const signature = twilio.getExpectedTwilioSignature(token, signedFor.split('#')[0], params);
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'x-twilio-signature': signature, ...headers },
    body: new URLSearchParams(params),
  });
  const xml = await response.text();
  const next = /(?:action="|<Redirect[^>]*>)([^"<]+)/.exec(xml)?.[1].replaceAll('&amp;', '&');
  return { status: response.status, xml, next };
}

/** A node:http server on loopback that lasts for the current test. Gives its URL. */
export async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

export function recordingLogger() {
  const lines = [];
  const write = (fields, message) => lines.push(`${message} ${JSON.stringify(fields)}`);
  return { lines, debug: write, info: write, warn: write, error: write };
}

/** With TEST_STORE=postgres, each test that starts a server does so on a PostgreSQL database of its own. */
export const ON_POSTGRES = process.env.TEST_STORE === 'postgres';

export const testDatabase = async (files = project()) =>
  ON_POSTGRES ? freshDatabase() : `file:${files.path('calls.db')}`;

/**
 * The real server in this process, for the current test, with a carrier that plays Twilio's part.
 * `flows` are the files of the flows folder; `folder` serves an existing one instead. `carrier` has its options.
 */
export async function startServer(flows = {}, { env, plugins = [], folder, edit, carrier: options } = {}) {
  const files = project(
    Object.fromEntries(Object.entries(flows).map(([name, text]) => [`flows/${name}`, text])),
  );
  files.write('flows/.keep', '');
  const carrier = createCarrier({ ...ACCOUNT, ...options });
  const logger = recordingLogger();
  const settings = readSettings({
    PORT: '0',
    DATABASE_URL: env?.DATABASE_URL ?? (await testDatabase(files)),
    WORDSCRIPT_ADMIN_TOKEN: ADMIN_TOKEN,
    WORDSCRIPT_SECRET: 'test-secret',
    TWILIO_ACCOUNT_SID: ACCOUNT.accountSid,
    TWILIO_AUTH_TOKEN: ACCOUNT.authToken,
    TWILIO_API_URL: await listen(carrier.rest),
    ...env,
  });
  const engine = createWordscriptEngine({ plugins: [...standardPlugins(), ...plugins], logger });
  const runtime = await openRuntime(engine, folder ?? files.path('flows'), settings);
  const { url, link, close } = await serve(runtime, { edit });
  onTestFinished(async () => {
    await carrier.close();
    await close();
  });

  const call = (flow, options) =>
    carrier.call({ url: `${url}/voice/${flow}`, statusUrl: `${url}/status`, from: CALLER, ...options });
  const row = (id) =>
    runtime.store.db.selectFrom('calls').selectAll().where('id', '=', id).executeTakeFirst();
  const events = async (id) => (await readTurns(runtime.store.db, id)).flatMap((turn) => turn.events);
  return { url, link, runtime, carrier, files, log: logger.lines, call, row, events };
}
