import express from 'express';
import { expect, it, onTestFinished, vi } from 'vitest';
import { createWordscriptEngine, voiceRouter } from '../../src/index.js';
import { createCarrier } from '../../src/local-carrier/carrier.js';
import { project } from '../support/project.js';
import { ACCOUNT, listen } from '../support/server.js';

it.each([
  ['no body parser', []],
  ['a form parser', [express.urlencoded({ extended: true })]],
  ['a raw parser', [express.raw({ type: '*/*' })]],
])('answers calls under a path in an application with %s', async (_name, parsers) => {
  const files = project({
    'flows/x.ws': '[[play a.mp3]] [[prompt Go? [[response yes [[ Good. ]] ]] ]]',
    'flows/a.mp3': 'ID3',
  });
  vi.stubEnv('WORDSCRIPT_ADMIN_TOKEN', 'admin').stubEnv('WORDSCRIPT_SECRET', 'secret');
  const router = await voiceRouter({
    engine: createWordscriptEngine(),
    flows: files.path('flows'),
    authToken: ACCOUNT.authToken,
    databaseUrl: `file:${files.path('calls.db')}`,
  });
  onTestFinished(router.close);
  const app = express()
    .use('/phone', ...parsers, router)
    .get('/phone/mine', (_request, response) => response.send('mine'));
  const url = await listen(app);

  const call = await createCarrier(ACCOUNT).call({
    url: `${url}/phone/voice/x`,
    statusUrl: `${url}/phone/status`,
  });
  await call.say('yes');
  expect(call.heard).toBe('Good.');
  expect(await (await fetch(`${url}/phone/mine`)).text()).toBe('mine');
});
