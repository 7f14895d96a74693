import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { dialing, people, phone, until } from '../campaigns/campaign.js';

function refuse(response, code) {
  const body = { code, message: 'Account not allowed to call this number', status: 400 };
  response.writeHead(400, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  return true;
}

describe('error 21216', () => {
  it('pauses the campaign with its cause, and costs nobody an attempt', async () => {
    let hasProfile = false;
    const intercept = (request, response) =>
      !hasProfile && request.method === 'POST' && refuse(response, 21216);
    const { api, start, reaches, results } = await dialing({ intercept });
    const id = await start(people(4), { attempts: 1, concurrency: 1 });
    // Resuming without mending it changes nothing.
    for (const _ of [1, 2, 3, 4, 5, 6]) {
      const paused = await reaches(id, ({ status, contacts }) => status === 'paused' && !contacts.calling);
      expect(paused.reason).toMatch(/21216.*Primary Customer Profile/);
      expect(paused.contacts).toMatchObject({ waiting: 4, done: 0 });
      hasProfile = _ === 6;
      await api('POST', `/campaigns/${id}/resume`, {});
    }
    await reaches(id, 'completed');
    expect((await results(id)).map((row) => `${row.outcome} ${row.attempts}`)).toEqual(
      Array(4).fill('confirmed 1'),
    );
  });

  it('fails one blocked number once other calls have gone through', async () => {
    const faults = ({ to }) => (to === phone(0) ? 'blocked' : undefined);
    const { api, start, status, results } = await dialing({ faults });
    const id = await start(people(3), { concurrency: 1 });
    await until(async () => {
      const campaign = await status(id);
      if (campaign.status === 'paused') await api('POST', `/campaigns/${id}/resume`, {});
      expect(campaign.status).toBe('completed');
    });
    expect((await results(id)).map(({ outcome }) => outcome)).toEqual(['failed', 'confirmed', 'confirmed']);
  });
});

describe('machine detection', () => {
  async function asked(env) {
    const forms = [];
    const intercept = (request, response) =>
      text(request).then((body) => forms.push(new URLSearchParams(body)) && refuse(response, 21211));
    const { start, reaches } = await dialing({ intercept, env });
    await reaches(await start(people(1)), 'completed');
    return Object.fromEntries([...forms[0]].filter(([name]) => name.startsWith('MachineDetection')));
  }

  it("is left at Twilio's defaults", async () => {
    expect(await asked({})).toEqual({ MachineDetection: 'DetectMessageEnd' });
  });

  it('is tuned by settings', async () => {
    const env = {
      MACHINE_DETECTION_TIMEOUT: '45',
      MACHINE_DETECTION_SPEECH_THRESHOLD: '3000',
      MACHINE_DETECTION_SPEECH_END_THRESHOLD: '1500',
      MACHINE_DETECTION_SILENCE_TIMEOUT: '4000',
    };
    expect(await asked(env)).toEqual({
      MachineDetection: 'DetectMessageEnd',
      MachineDetectionTimeout: '45',
      MachineDetectionSpeechThreshold: '3000',
      MachineDetectionSpeechEndThreshold: '1500',
      MachineDetectionSilenceTimeout: '4000',
    });
  });

  it('takes a greeting for a person when it is made hasty', async () => {
    const env = { MACHINE_DETECTION_SPEECH_END_THRESHOLD: '1000' };
    const { start, reaches, attempts } = await dialing({ population: () => 'machine', env });
    await reaches(await start(people(1)), 'completed');
    expect((await attempts())[0].answered_by).toBe('human');
  });
});
