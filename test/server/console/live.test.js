import { expect, it } from 'vitest';
import { BEARER, openSocket } from '../../support/console-socket.js';
import { startServer } from '../../support/server.js';

const FLOWS = { 'hello.ws': '[[prompt Ready? [[response yes [[ Good. ]] ]] ]]' };

async function watch(url) {
  const live = await openSocket(url, 'live');
  expect([await live.next(), await live.next()]).toEqual([{ topic: 'flows' }, { topic: 'calls' }]);
  return live;
}

it('tells of the calls that another server on the same database takes', async () => {
  const first = await startServer(FLOWS);
  const second = await startServer(FLOWS, { env: { DATABASE_URL: first.runtime.settings.DATABASE_URL } });
  const live = await watch(first.url);
  const call = await second.call('hello');
  expect(await live.next()).toEqual({ topic: 'calls' });
  await call.say('yes');
  expect(await live.next()).toEqual({ topic: 'calls' });
});

it('tells of a saved script, whose text, errors and last good version the API then has', async () => {
  const { url, files } = await startServer(FLOWS);
  const get = (path) => fetch(`${url}/api/flows${path}`, { headers: BEARER }).then((reply) => reply.json());
  const good = await get('/hello');
  const live = await watch(url);
  files.write('flows/hello.ws', 'Hi.\n[[go nowhere]]');
  expect(await live.next()).toEqual({ topic: 'flows' });

  expect(await get('')).toMatchObject([{ name: 'hello', version: good.version, errors: 1 }]);
  const { sources, diagnostics, diagram } = await get('/hello');
  expect(sources).toEqual([{ file: good.sources[0].file, text: 'Hi.\n[[go nowhere]]' }]);
  expect(diagnostics).toMatchObject([{ id: 'unknown-target', file: sources[0].file, line: 2 }]);
  expect(diagram).toEqual(good.diagram);
  expect(await get(`/hello?version=${good.version}`)).toEqual(good);
  expect(await get('/hello?version=1')).toEqual({ error: 'The server has no version 1 of a flow "hello".' });
  expect(await get('/nope')).toEqual({ error: 'The server has no flow "nope".' });
});
