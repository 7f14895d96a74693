import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { setClock } from '../campaigns/campaign.js';
import { ROOT } from '../support/project.js';
import { startServer } from '../support/server.js';
import { play } from './steps.js';

const read = (name) => readFileSync(join(ROOT, 'flows', name), 'utf8');
const NO_DENTIST = 'The dentist could not pick up.';

/** What follows once the on-call mobile rings, and the outcome that it leaves. */
const BRANCHES = [
  [['answer completed', 'waiting whisper', 'press 1', 'waiting ended'], 'emergency'],
  [['answer voicemail', NO_DENTIST, 'say a broken tooth', 'Thank you.'], 'emergency-message'],
  [['answer completed', 'press 2', NO_DENTIST, 'silence', 'I heard nothing.'], 'emergency'],
  [['silence', NO_DENTIST, 'hangUp'], 'emergency-message'],
  [['answer completed', 'hangUp'], 'emergency'],
];

it.each(['webhook', 'relay'])(
  "the clinic's after-hours line goes down every branch over %s",
  async (transport) => {
    setClock('2027-01-12T23:00:00-05:00');
    const server = await startServer({
      'clinic.ws': `[[@ transport: ${transport}]] ${read('clinic.ws')}`,
      'patients.csv': read('patients.csv'),
      'slots.csv': read('slots.csv'),
    });
    for (const [steps, outcome] of BRANCHES) {
      const call = await play(await server.call('clinic'), [
        'say I broke a tooth',
        'ringing +12025550130',
        ...steps,
      ]);
      expect([call.waiting, (await server.row(call.sid)).outcome]).toEqual(['ended', outcome]);
    }
    await play(await server.call('clinic'), ['press 0', 'Reception is closed.']);
  },
);
