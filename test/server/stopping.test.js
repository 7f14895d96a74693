import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import Database from 'better-sqlite3';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createCarrier } from '../../src/local-carrier/carrier.js';
import { faultyLink, freshDatabase, hasPostgres } from '../support/postgres.js';
import { project } from '../support/project.js';
import { ACCOUNT, listen, newSid, post } from '../support/server.js';
import { readiness, until } from './trouble.js';

const env = { TWILIO_AUTH_TOKEN: ACCOUNT.authToken };

const postgres = await hasPostgres();

/** One address before several processes. New connections go to `target`. */
async function balancer() {
  const front = {};
  const server = createServer((near) => {
    const far = connect(front.target.port, '127.0.0.1').on('error', () => near.destroy());
    near.on('error', () => far.destroy());
    near.pipe(far).pipe(near);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return Object.assign(front, { url: `http://127.0.0.1:${server.address().port}` });
}

describe('SIGTERM', () => {
  it('fails readiness, serves on, finishes an effect, and hands a socket call to another process', async () => {
    const pending = [];
    const service = await listen((_request, response) => pending.push(response));
    const files = project({
      'flows/pay.ws': `[[request r ${service}/pay [[else Not sure.]] ]] [[prompt Paid. More? [[response 1]] ]]`,
      'flows/talk.ws': `[[@ transport: relay]] [[@ timeout: 60s]]
        [[prompt First? [[response 1]] ]] [[prompt Second? [[response 2 [[ Done. ]] ]] ]]`,
    });
    const front = await balancer();
    const [old, fresh] = await Promise.all([1, 2].map(() => files.serve({ ...env, PUBLIC_URL: front.url })));
    const carrier = createCarrier(ACCOUNT);
    onTestFinished(() => carrier.close());
    front.target = old;
    const talk = await carrier.call({ url: `${front.url}/voice/talk` });
    await talk.press('1');
    expect(await readiness(old)).toBe('200 ok');

    const stopped = old.stop('SIGTERM');
    await until(async () => expect(await readiness(old)).toBe('503 stopping'));
    const paying = carrier.call({ url: `${front.url}/voice/pay` });
    await until(() => expect(pending).toHaveLength(1));
    front.target = fresh;
    await until(() => expect(readiness(old)).rejects.toThrow());
    pending[0].writeHead(200, { 'content-type': 'text/plain' }).end('ok');
    expect(await stopped).toEqual([0, null]);

    expect([(await paying).heard, pending.length]).toEqual([expect.stringContaining('Paid.'), 1]);
    await until(() => expect(talk.events.filter(({ json }) => json?.includes('"setup"'))).toHaveLength(2));
    await talk.press('2');
    expect(talk.heard).toContain('Done.');
    expect(talk.events.filter(({ type }) => type === 'error')).toEqual([]);
  });

  it.runIf(postgres)('ends the process although the database hangs', { timeout: 60_000 }, async () => {
    const link = await faultyLink(await freshDatabase());
    const keys = { WORDSCRIPT_ADMIN_TOKEN: 'token', WORDSCRIPT_SECRET: 'secret' };
    const server = await project({ 'flows/x.ws': 'Hello.' }).serve({
      ...env,
      ...keys,
      DATABASE_URL: link.url,
    });
    link.hang();
    const [, signal] = await server.stop('SIGTERM');
    expect(signal).toBeNull();
  });

  it('answers every request of callers who keep their connections busy, and stores no other', async () => {
    const files = project({ 'flows/x.ws': '[[prompt Go? [[response 1]] ]]' });
    const server = await files.serve(env);
    let answered = 0;
    async function line() {
      for (let calls = 0; calls < 100_000; calls++) {
        const reply = await post(`${server.url}/voice/x`, { CallSid: newSid() }).catch((error) => error);
        if (!reply.xml?.includes('Go?')) return reply.cause?.code;
        answered++;
      }
    }
    const lines = Promise.all(Array.from({ length: 20 }, line));
    await until(() => expect(answered).toBeGreaterThan(100));
    expect(await server.stop('SIGTERM')).toEqual([0, null]);
    expect(await lines).toContain('ECONNREFUSED');
    const database = new Database(files.path('.wordscript/wordscript.db'));
    expect(database.prepare('select count(*) from calls').pluck().get()).toBe(answered);
    database.close();
  });
});
