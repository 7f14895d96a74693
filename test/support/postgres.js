import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { userInfo } from 'node:os';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { needs } from './needs.js';

/** Any database of a server on which its user may create others. Nothing is written to it. */
const SERVER = process.env.TEST_DATABASE_URL || `postgres://${userInfo().username}@127.0.0.1:5432/test`;

/** The message with which PostgreSQL ends an answer. */
const READY = 'Z\0\0\0\x05';

/** One statement on a connection of its own. Gives its rows. */
export async function query(url, text, values) {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 10_000 });
  await client.on('error', () => {}).connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** For `describe.runIf(await hasPostgres())`. */
export async function hasPostgres() {
  const present = await query(SERVER, 'select 1').catch(() => false);
  return needs('PostgreSQL (set TEST_DATABASE_URL)', present);
}

/** The URL of a new, empty database. It is dropped after the current test, or when `after` calls back. */
export async function freshDatabase({ after = onTestFinished, options = '' } = {}) {
  const name = `wordscript_test_${randomBytes(8).toString('hex')}`;
  after(() => query(SERVER, `drop database if exists ${name} with (force)`));
  await query(SERVER, `create database ${name} ${options}`);
  return Object.assign(new URL(SERVER), { pathname: name }).href;
}

/**
 * A way to a database that can fail, for the current test. `cut` breaks the connections that it has; `hang` makes
 * them, and new ones, silent for good; `refuse` cuts them and every new one; `mend` lets new ones through again.
 */
export async function faultyLink(database, { after = onTestFinished } = {}) {
  const { hostname, port } = new URL(database);
  const sockets = new Set();
  const losses = new Set();
  let state = 'open';
  const keep = (socket) => {
    sockets.add(socket);
    return socket.on('error', () => {}).on('close', () => sockets.delete(socket));
  };
  const server = createServer({ noDelay: true, allowHalfOpen: true }, (near) => {
    keep(near);
    if (state === 'refusing') near.destroy();
    if (state !== 'open') return;
    const far = keep(connect({ host: hostname, port: port || 5432, noDelay: true }));
    near.on('error', () => far.destroy());
    near.pipe(far).pipe(near);
    near.on('data', (chunk) => {
      const loss = [...losses].find(({ pattern }) => pattern.test(chunk.toString('latin1')));
      if (!loss) return;
      losses.delete(loss);
      let answer = '';
      far.unpipe(near).resume();
      far.on('data', (part) => {
        answer += part.toString('latin1');
        if (!answer.includes(READY)) return;
        for (const socket of [near, far]) socket.destroy();
        loss.resolve();
      });
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => {
    for (const socket of sockets) socket.destroy();
  };
  after(() => {
    server.close();
    cut();
  });
  return {
    url: Object.assign(new URL(database), { host: `127.0.0.1:${server.address().port}` }).href,
    cut,
    /** The next statement that matches is carried out, and its connection is cut in place of the answer. */
    loseAnswerTo: (pattern) => new Promise((resolve) => losses.add({ pattern, resolve })),
    hang() {
      state = 'hanging';
      for (const socket of sockets) socket.unpipe().pause();
    },
    refuse() {
      state = 'refusing';
      cut();
    },
    mend() {
      state = 'open';
    },
  };
}
