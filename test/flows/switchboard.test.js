// The shipped switchboard, down every branch on the local carrier. Its own tests play it in memory.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createCarrier } from '../../src/local-carrier/carrier.js';
import { setClock, twilio, until } from '../campaigns/campaign.js';
import { project, ROOT } from '../support/project.js';
import { ACCOUNT, startServer } from '../support/server.js';
import { of, play } from './steps.js';

const read = (name) => readFileSync(join(ROOT, 'flows', name), 'utf8');
const flowsOver = (transport) => ({
  'switchboard.ws': `[[@ transport: ${transport}]] ${read('switchboard.ws')}`,
  'switchboard-callback.ws': `[[@ transport: ${transport}]] ${read('switchboard-callback.ws')}`,
  'staff.csv': read('staff.csv'),
  'agent.ws': '[[dequeue support]]',
});

const BRANCHES = [
  [
    'press 1',
    'say Steven Price',
    'Calling Stephen Price.',
    'ringing +12025550152',
    'answer completed',
    'press 1',
    'waiting ended',
  ],
  [
    'say directory',
    'say Chen',
    'say David',
    'answer voicemail',
    'David Chen is not available',
    'silence',
    'Goodbye',
  ],
  [
    'press 1',
    'press 204',
    'ringing +12025550150x204',
    'answer busy',
    'on another call',
    'say ring me',
    'Thank you.',
  ],
  [
    'press 1',
    'say xyzzy',
    'say xyzzy',
    'say xyzzy',
    'ringing +12025550110',
    'silence',
    'not answering',
    'hangUp',
  ],
  [
    'press 2',
    'ringing +12025550121,+12025550122,+12025550123',
    'answer completed +12025550122',
    'waiting ended',
  ],
  [
    'press 2',
    'silence',
    'answer voicemail',
    'ringing +12025550132',
    'answer completed',
    'press 1',
    'Thank you for calling.',
  ],
  ['press 2', 'answer busy', 'answer declined', 'answer failed', 'Nobody in sales is free', 'hangUp'],
  ['press 3', 'number 1 in line', 'answer busy', 'cannot take your call', 'hangUp'],
  [
    'press 4',
    'press 1111',
    'not right',
    'press 2468',
    'answer failed',
    'cannot be joined',
    'answer completed',
    'waiting ended',
  ],
  ['press 4', 'press 9731', 'answer failed', 'cannot be joined', 'hangUp'],
  ['press 4', 'press 1111', 'press 2222', 'press 3333', 'Goodbye', 'waiting ended'],
  ['say xyzzy', 'say xyzzy', 'say xyzzy', 'ringing +12025550110', 'hangUp'],
];

describe.each(['webhook', 'relay'])('the switchboard over %s', (transport) => {
  it('takes one caller down each branch', async () => {
    const server = await startServer(flowsOver(transport));
    for (const steps of BRANCHES) await play(await server.call('switchboard'), steps);
    const blocked = await server.call('switchboard', { from: '+12025550166' });
    expect(blocked.events.at(-1)).toEqual({ type: 'end', reason: 'rejected' });
    const open = server.runtime.store.db.selectFrom('calls').select('id').where('status', '=', 'in-progress');
    expect(await open.execute()).toEqual([]);
  });

  it('joins callers in a conference and a queue, and fills reception', async () => {
    const server = await startServer(flowsOver(transport));
    const ring = async (...steps) => play(await server.call('switchboard'), steps);
    const guest = await ring('press 4', 'press 2468', 'when its host is here');
    const host = await ring('press 4', 'press 9731', 'You are the host');
    expect(of(guest, 'conference').at(-1)).toMatchObject({ members: 2, started: true });
    await host.answer('completed');
    for (const call of [guest, host]) expect(call.heard).toContain('The conference has ended.');

    const waiting = await ring('press 3');
    await (await server.call('agent')).hangUp();
    expect(waiting.waiting).toBe('ended');

    const first = await ring('press 0', 'answer talking');
    await ring('say a person', 'waiting dial');
    await ring('press 0', 'Reception is busy with other calls');
    await first.hangUp();
    await ring('press 0', 'waiting dial');
  });

  it('calls back a caller who asks for it in the queue, and cannot call one who has no number', async () => {
    setClock('2027-01-12T17:00:00Z');
    const heard = [];
    async function talk(call) {
      // Over webhooks the opening stands in a Gather of its own, for the opt-out key.
      if (!call.heard.includes('You asked')) await call.silence();
      await call.press('1');
      heard.push(call.ringing);
      await call.answer('completed');
    }
    const { carrier, env } = await twilio({ population: () => ({ talk }) });
    const server = await startServer(flowsOver(transport), { env });
    await play(await server.call('switchboard'), [
      'press 3',
      'press 1',
      'We will call you back',
      'waiting ended',
    ]);
    await until(() => expect(heard).toEqual([['+12025550140']]));
    expect(carrier.placed.map(({ to }) => to)).toEqual(['+12025550123']);
    const withheld = await server.call('switchboard', { from: 'anonymous' });
    await play(withheld, [
      'press 3',
      'say call me back',
      'We cannot call this number back',
      'waiting record',
    ]);
  });

  it('goes on with a screened transfer through kill -9, while it rings and during the whisper', async () => {
    const flows = Object.entries(flowsOver(transport)).map(([name, text]) => [`flows/${name}`, text]);
    const files = project(Object.fromEntries(flows));
    const env = { TWILIO_AUTH_TOKEN: ACCOUNT.authToken };
    let server = await files.serve(env);
    const restart = async () => {
      await server.stop('SIGKILL');
      server = await files.serve({ ...env, PORT: server.port });
    };
    const carrier = createCarrier(ACCOUNT);
    const call = await carrier.call({
      url: `${server.url}/voice/switchboard`,
      statusUrl: `${server.url}/status`,
    });
    await play(call, ['press 2', 'silence', 'ringing +12025550131']);
    await restart();
    await play(call, ['answer voicemail', 'ringing +12025550132', 'answer completed', 'waiting whisper']);
    await restart();
    await play(call, ['press 1', 'Thank you for calling. Goodbye.']);
    await carrier.close();
  });
});
