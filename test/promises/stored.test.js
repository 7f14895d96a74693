// What a release stored, every later version opens. scripts/write-fixture.mjs tells the first half of this story.

import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { client, setClock, twilio } from '../campaigns/campaign.js';
import { freshDatabase, hasPostgres, query } from '../support/postgres.js';
import { project, ROOT } from '../support/project.js';
import { post, startServer } from '../support/server.js';
import { eventually } from '../support/sockets.js';

const FIXTURES = join(ROOT, 'test/fixtures');
const RELEASES = readdirSync(FIXTURES).filter((name) => /^\d+\.\d+\.\d+$/.test(name));
const read = (...path) => readFileSync(join(FIXTURES, ...path), 'utf8');

/** `pay.ws` and the audio are gone too. */
const CHANGED = { 'desk.ws': '[[@ channels: phone, sms]]\n\nThe desk has closed.' };

const COPIES = {
  sqlite(release) {
    const file = project().path('copy.db');
    copyFileSync(join(FIXTURES, release, 'sqlite.db'), file);
    return `file:${file}`;
  },
  async postgres(release) {
    const url = await freshDatabase();
    await query(url, read(release, 'postgres.sql'));
    return url;
  },
};
const present = { sqlite: true, postgres: await hasPostgres() };

/** Today's server on a copy of a fixture, a second after its own server stopped. */
async function resume(release, dialect, env) {
  const known = JSON.parse(read(release, `${dialect}.json`));
  const DATABASE_URL = await COPIES[dialect](release);
  setClock(Date.parse(known.stoppedAt) + 1000);
  const account = await twilio({
    // This carrier did not place the call that is under way, and must not say that there is none.
    intercept: ({ url }, response) =>
      url.includes(known.calls.outbound.params.CallSid) && response.writeHead(503).end(),
  });
  const { WORDSCRIPT_SECRET } = known.settings;
  const server = await startServer(CHANGED, {
    env: { ...account.env, DATABASE_URL, WORDSCRIPT_SECRET, ...env },
  });
  const answer = ({ path, params }, Digits) =>
    post(server.url + path, { ...params, CallStatus: 'in-progress', Digits });
  return {
    ...client(server.url),
    known,
    server,
    answer,
    placed: account.carrier.placed,
    texts: account.carrier.messages,
  };
}

it('has a fixture of this version', () => {
  expect(RELEASES).toContain(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version);
});

for (const release of RELEASES) {
  it(`holds no secret answer, local path or real number in the fixture of ${release}`, () => {
    for (const file of readdirSync(join(FIXTURES, release))) {
      const text = read(release, file);
      expect(text.match(/73914682|\/(tmp|home|Users|var)\/|127\.0\.0\.1/g), file).toBeNull();
      expect(text.match(/\+(?!1\d{3}55501\d\d)\d{10,}/g), file).toBeNull();
    }
  });

  for (const dialect of Object.keys(COPIES)) {
    describe.runIf(present[dialect])(`the ${dialect} database of ${release}`, () => {
      it('gives its old transcript and report, and goes on with its conversations to their end', async () => {
        const { known, server, api, answer, texts } = await resume(release, dialect);
        const { finished, report, calls } = known;
        const get = async (path) => (await api('GET', path)).body;
        expect(await get(`/calls/${finished.id}`)).toMatchObject(finished);
        expect(await get(`/calls/${finished.id}?format=text`)).toContain('Patient 111 moves the visit.');
        // The period runs up to the moment of asking.
        const { from: _from, to: _to, overTime: _overTime, ...counts } = report;
        expect(await get('/reports/desk')).toMatchObject(counts);

        const { xml } = await answer(calls.plain, '1');
        expect(xml).toMatch(/Patient 222 keeps the visit.*<Hangup/s);
        expect((await answer(calls.plain, '2')).xml).toBe(xml);
        expect(await (await fetch(/<Play>([^<]+)/.exec(xml)[1])).text()).toMatch(/^RIFF/);

        expect((await answer(calls.secret, '1')).xml).toMatch(/Paid with 73914682.*<Hangup/s);
        expect(await get(`/calls/${calls.secret.params.CallSid}?format=text`)).toContain('Paid with ****');

        // Since 0.2.0: a call that has filled a form and is asked which item it meant, with a way back and a finally.
        if (calls.choosing) {
          const { next } = await answer(calls.choosing, '*');
          const path = next.replace(server.url, '').replace(/#.*/, '');
          expect((await answer({ ...calls.choosing, path }, '2')).xml).toMatch(
            /Booked 4 at 19:00, south.*<Hangup/s,
          );
          await post(`${server.url}/status`, { ...calls.choosing.params, CallStatus: 'completed' });
          await eventually(() =>
            expect(texts.map(({ body }) => body)).toEqual(['Your table is ready at 19:00.']),
          );
        }

        const text = (body) =>
          server.carrier.text({ url: `${server.url}/sms/desk`, from: '+12025550114', body });
        expect((await text('keep')).replies.join()).toContain('Patient 333 keeps the visit.');
        expect((await text('Hello')).replies).toEqual(['The desk has closed.']);

        expect(await get('/calls?status=in-progress&direction=inbound')).toEqual([]);
        expect((await get('/reports/desk')).outcomes).toEqual(
          expect.arrayContaining([
            { outcome: 'kept', count: 2 },
            { outcome: 'moved', count: 1 },
          ]),
        );
      });

      it('finishes its campaign, and dials nobody twice or against their wish', async () => {
        const { known, server, api, answer, status, reaches, results, placed } = await resume(
          release,
          dialect,
        );
        const { campaign, attempt, calls } = known;
        expect((await status(campaign)).contacts).toMatchObject({ done: 2, calling: 1 });
        expect((await answer(calls.outbound, '1')).xml).toContain('Thank you, Cy.');
        await post(`${server.url}/status?attempt=${attempt}`, {
          ...calls.outbound.params,
          CallStatus: 'completed',
        });

        await reaches(campaign, 'completed', 25_000);
        expect(placed.map(({ to }) => to)).toEqual(['+12125550103', '+12125550105']);
        expect((await results(campaign)).map(({ name, outcome, coming }) => [name, outcome, coming])).toEqual(
          [
            ['Ada', 'confirmed', 'yes'],
            ['Ben', 'opted-out', ''],
            ['Cy', 'confirmed', 'yes'],
            ['Di', 'confirmed', 'yes'],
            ['Ed', 'do-not-call', ''],
            ['Flo', 'confirmed', 'yes'],
          ],
        );
        expect((await api('GET', '/dnc?orderBy=phone&fields=phone')).body).toEqual([
          { phone: '+12125550101' },
          { phone: '+12125550104' },
        ]);
      }, 60_000);

      it('knows its secret', async () => {
        await expect(resume(release, dialect, { WORDSCRIPT_SECRET: 'another' })).rejects.toThrow(
          'is not the one',
        );
      });
    });
  }
}
