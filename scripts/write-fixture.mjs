// Writes test/fixtures/VERSION: the databases that every later version must open. Run it once for each release,
// after a build. It needs PostgreSQL and pg_dump. test/promises/stored.test.js goes on where this stops.

import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createJiti } from 'jiti';
import { CLI, folder, serve, TOKEN } from '../bench/support/processes.js';
import { freshDatabase } from '../test/support/postgres.js';
import { tone } from '../test/support/sound.js';

const { createCarrier } = await createJiti(import.meta.url).import('../src/local-carrier/carrier.ts');
const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
const TARGET = new URL(`../test/fixtures/${version}/`, import.meta.url);
if (existsSync(TARGET)) {
  console.error(`test/fixtures/${version} exists, and a release's fixture never changes.`);
  process.exit(1);
}

const OURS = '+12025550100';
const ACCOUNT = { accountSid: `AC${'1'.repeat(32)}`, authToken: TOKEN };
const KEYS = { WORDSCRIPT_SECRET: 'fixture-secret', WORDSCRIPT_ADMIN_TOKEN: 'fixture-admin-token' };

const FLOWS = {
  'flows/chime.wav': tone(0.01, { rate: 8000 }),
  'flows/desk.ws': `[[@ channels: phone, sms]]

Welcome to Riverside Dental.

[[prompt What is your patient number? [[collect patient digits]] ]]

[[prompt Would you like to keep or move your visit?
  [[response keep, 1 [[outcome kept]] Patient [[$ patient]] keeps the visit.]]
  [[response move, 2 [[outcome moved]] Patient [[$ patient]] moves the visit.]]
]]

[[play chime.wav Goodbye.]]
`,
  'flows/pay.ws': `[[prompt Enter your PIN. [[collect pin digits [[@ secret: true]] ]] ]]

[[prompt Shall we charge you?
  [[response yes, 1 [[outcome paid]] Paid with [[$ pin]].]]
  [[response no, 2 [[ Nothing was charged. ]] ]]
]]
`,
  'flows/tables.csv': 'Room,Seat\nGarden,north\nGarden,south\nHall,window\n',
  'flows/table.ws': `[[import tables.csv]] [[keyword *, go back [[back]] ]]

[[form
  [[prompt For how many? [[collect people number [[@ unit: of us]] ]] ]]
  [[prompt At what time? [[collect hour time]] ]]
]]

[[prompt Where?
  [[choose place in tables [[label [[$ place.room]] [[$ place.seat]] ]] ]]
]]

Booked [[$ people]] at [[$ hour]], [[$ place.seat]].

[[finally [[sms Your table is ready at [[$ hour]]. [[else]] ]] ]]
`,
  'flows/visit.ws': `[[@ organization: Riverside Dental]]
[[@ callback: ${OURS}]]
[[@ purpose: informational]]

Hello [[$ contact.name]].

[[prompt Will you come?
  [[@ save: coming]]
  [[response yes, 1 [[outcome confirmed]] Thank you, [[$ contact.name]].]]
  [[response no, 2 [[outcome declined]] We are sorry.]]
]]

[[voicemail Please call us about your visit.]]
`,
};

// It is noon where the contacts are, so they can be called whenever this runs.
const ahead = 12 - new Date().getUTCHours();
const timezone = `Etc/GMT${ahead > 0 ? '-' : '+'}${Math.abs(ahead)}`;
const CONTACTS = ['Ada', 'Ben', 'Cy', 'Di', 'Ed', 'Flo'].map((name, nth) => ({
  name,
  phone: `+1212555010${nth}`,
  timezone,
}));

/** What the carrier would send next on a call that waits at a prompt. */
function pending({ events }) {
  const { CallSid, From, To, Direction } = events.find(({ type }) => type === 'request').params;
  const { xml } = events.findLast(({ type }) => type === 'twiml');
  const { pathname, search } = new URL(/action="([^"]+)/.exec(xml)[1].replaceAll('&amp;', '&'));
  return { path: pathname + search, params: { CallSid, From, To, Direction } };
}

/** Ada confirms, Ben opts out, Cy stays on the one line, and the rest wait. Gives what the test must know. */
async function fill(cwd, DATABASE_URL) {
  let onTheLine;
  const cy = { talk: (call) => new Promise(() => (onTheLine = call)) };
  const callees = ['person', 'opt-out', cy];
  const carrier = createCarrier({ ...ACCOUNT, population: (to) => callees[to.at(-1)], faults: () => {} });
  const rest = createServer(carrier.rest).listen(0, '127.0.0.1');
  await once(rest, 'listening');
  const { url, stop } = await serve(cwd, {
    ...KEYS,
    DATABASE_URL,
    TWILIO_ACCOUNT_SID: ACCOUNT.accountSid,
    TWILIO_FROM_NUMBER: OURS,
    TWILIO_API_URL: `http://127.0.0.1:${rest.address().port}`,
  });
  async function api(path, body) {
    const response = await fetch(`${url}/api${path}`, {
      method: body ? 'POST' : 'GET',
      headers: { authorization: `Bearer ${KEYS.WORDSCRIPT_ADMIN_TOKEN}`, 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return response.json();
  }
  const ring = (flow, from) =>
    carrier.call({ url: `${url}/voice/${flow}`, statusUrl: `${url}/status`, from });

  const finished = await ring('desk', '+12025550111');
  await finished.press('111#');
  await finished.say('bananas');
  await finished.say('move');
  const plain = await ring('desk', '+12025550112');
  await plain.press('222#');
  const secret = await ring('pay', '+12025550113');
  await secret.press('73914682#');
  const choosing = await ring('table', '+12025550115');
  for (const words of ['four of us at 7 pm', 'the garden']) await choosing.say(words);
  for (const body of ['Hello', '333'])
    await carrier.text({ url: `${url}/sms/desk`, from: '+12025550114', body });

  const asked = {
    flow: 'visit',
    consent: 'signed at the desk',
    rate: 10,
    concurrency: 1,
    contacts: CONTACTS,
  };
  const campaign = (await api('/campaigns', asked)).id;
  for (let tries = 0; tries < 600 && !onTheLine; tries++) await sleep(100);
  if (!onTheLine) throw new Error('The campaign did not reach its third contact.');
  await api('/dnc', { phone: CONTACTS[4].phone, reason: 'asked at the desk' });

  const known = {
    settings: KEYS,
    calls: {
      plain: pending(plain),
      secret: pending(secret),
      choosing: pending(choosing),
      outbound: pending(onTheLine),
    },
    campaign,
    attempt: new URL(carrier.placed[2].url).searchParams.get('attempt'),
    finished: await api(`/calls/${finished.sid}`),
    report: await api('/reports/desk'),
  };
  // The carrier is left open: closing it would hang up the calls.
  await stop();
  return { stoppedAt: new Date().toISOString(), ...known };
}

const out = folder();
const save = (name, known) => writeFileSync(join(out, name), `${JSON.stringify(known, null, 2)}\n`);

const cwd = folder(FLOWS);
save('sqlite.json', await fill(cwd, undefined));
execFileSync(process.execPath, [CLI, 'store', 'backup', join(out, 'sqlite.db')], { cwd, env: {} });

let drop;
try {
  const database = await freshDatabase({ after: (ending) => (drop = ending) });
  save('postgres.json', await fill(folder(FLOWS), database));
  const flags = ['--inserts', '--no-owner', '--no-privileges', '--exclude-schema=bullmq'];
  const dump = execFileSync('pg_dump', [...flags, database], { encoding: 'utf8' });
  // Without psql's own commands and one version's settings, any client can load it into any PostgreSQL.
  const lines = dump.split('\n').filter((line) => line && !/^(--|\\|SET )/.test(line));
  writeFileSync(join(out, 'postgres.sql'), `${lines.join('\n')}\n`);
} finally {
  await drop?.();
}

cpSync(out, TARGET, { recursive: true });
console.log(`Wrote test/fixtures/${version}.`);
process.exit();
