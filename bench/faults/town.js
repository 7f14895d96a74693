// All that is outside the processes: their scripts, the service that those ask, the carrier and the people.

import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { folder, TOKEN } from '../support/processes.js';

const ACCOUNT = { accountSid: `AC${'1'.repeat(32)}`, authToken: TOKEN };
export const NUMBER = '+12025550100';
const AGENTS = ['+12025550111', '+12025550112'];
const STEPS = ['a', 'b', 'c'];

export async function listening(server) {
  await once(server.listen({ host: '127.0.0.1', port: 0, backlog: 4096 }), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

/** Asks for a number, has the service save it, and says whether that is known to have worked. */
const saving = (service, step) => `
[[prompt Number ${step}? [[collect ${step} digits]] ]]
[[set fate = "saved"]]
[[request receipt ${service}/${step}
  [[@ send: call.id, ${step}]] [[@ auth: PROCESS_NAME]] [[@ deadline: 3s]]
  [[else [[set fate = "unsure"]] ]]
]]
Step ${step} is [[$ fate]] with [[$ ${step}]].
`;

/** A form that is filled out of order and then corrected, so that its progress has to outlive each fault. */
const BOOKING = `
[[form [[@ confirm: true]]
  [[prompt For how many? [[collect people number [[@ unit: people, of us]] ]] ]]
  [[prompt At what time? [[collect hour time]] ]]
  [[prompt On which day? [[collect day date]] ]]
]]`;

const reporting = (service) => `
[[finally [[request log ${service}/finally [[@ send: call.id, call.outcome]] [[@ auth: PROCESS_NAME]] [[@ deadline: 3s]] ]] ]]`;

/** Each version has its states in other places, so a call that strayed into another would show it. */
export const flowsOf = (service, version) => ({
  'flows/order.ws': `${'[[set fate = "new"]]\n'.repeat(version)}Version ${version} begins.
${STEPS.map((step) => saving(service, step)).join('')}${BOOKING}
[[pay receipt 5 [[else Payment is [[$ pay.result]].]] ]] [[if receipt [[ Paid as [[$ receipt.confirmation]]. ]] ]]
Version ${version} ends with ${[...STEPS, 'people', 'hour', 'day'].map((step) => `[[$ ${step}]]`).join(' and ')}.${reporting(service)}`,
  'flows/desk.ws': `Version ${version} begins. [[prompt Ticket? [[collect ticket digits]] ]]
[[transfer ${AGENTS.join(', ')}
  [[@ order: in turn]] [[@ accept: 1]] [[@ capacity: 1000]]
  [[whisper Ticket [[$ ticket]]. Press 1.]]
  [[after Version ${version} put [[$ ticket]] through.]]
  [[else It was [[$ transfer.result]].]]
]]${reporting(service)}`,
  'flows/notice.ws': `[[@ organization: Riverside Water]] [[@ callback: ${NUMBER}]] [[@ purpose: emergency]] [[@ optout: *]]
Version ${version} begins. ${saving(service, 'a')} [[outcome told]] Goodbye.
[[voicemail Boil your water.]]`,
});

/** Keeps every request that it gets, and tells of each before it answers. */
export async function openService() {
  const service = Object.assign(new EventEmitter(), { requests: [] });
  service.url = await listening(
    createServer(async (request, response) => {
      const body = await json(request).catch(() => undefined);
      if (!body) return;
      const step = request.url.slice(1);
      const key = request.headers['idempotency-key'];
      service.requests.push({ call: body['call.id'], step, value: body[step] ?? body['call.outcome'], key });
      if (step !== 'finally') service.emit('request', request.headers.authorization);
      await sleep(20);
      response.writeHead(200, { 'content-type': 'application/json' }).end('{}');
    }),
  );
  return service;
}

/** The local carrier is no part of the package's API, so it is built from its source. */
async function loadCarrier() {
  const outfile = join(folder(), 'carrier.cjs');
  const entryPoints = [fileURLToPath(new URL('../../src/local-carrier/carrier.ts', import.meta.url))];
  await build({ entryPoints, outfile, bundle: true, platform: 'node', logLevel: 'error' });
  return createRequire(import.meta.url)(outfile);
}

/** The nth of 800 fictional numbers. */
export const phone = (nth) => `+1${212 + Math.floor(nth / 100)}55501${String(nth % 100).padStart(2, '0')}`;

/** A carrier in Twilio's place. Of the contacts, one in ten is busy at first, and one in ten is a machine. */
export async function openTwilio(rounds, contacts) {
  const places = new Map(Array.from({ length: contacts }, (_, nth) => [phone(nth), nth]));
  function population(to, calls) {
    const nth = places.get(to) ?? 0;
    if (nth % 10 === 3 && calls === 1) return 'busy';
    if (nth % 10 === 7) return 'machine';
    return {
      async talk(call) {
        await rounds.reached(nth, contacts);
        for (let turns = 0; turns < 10 && call.waiting !== 'ended'; turns++)
          await (call.heard.includes('Number') ? call.press(`${1000 + nth}#`) : call.silence());
      },
    };
  }
  const carrier = (await loadCarrier()).createCarrier({ ...ACCOUNT, population, faults: () => undefined });
  const env = {
    TWILIO_ACCOUNT_SID: ACCOUNT.accountSid,
    TWILIO_FROM_NUMBER: NUMBER,
    TWILIO_API_URL: await listening(createServer(carrier.rest)),
  };
  return { carrier, env };
}

/** Rings a flow, and again after a busy signal. */
async function ring(carrier, origin, flow, tally, reported = true) {
  const retry = '#rc=2&rp=ct,rt,5xx&rt=6000';
  const call = await carrier.call({
    url: `${origin}/voice/${flow}${retry}`,
    statusUrl: reported ? `${origin}/status${retry}` : undefined,
  });
  if (call.events.at(-1).reason !== 'busy') return call;
  tally.add('busy signals');
  await sleep(2000);
  return ring(carrier, origin, flow, tally, reported);
}

const errorsOf = ({ events }) => events.filter(({ type }) => type === 'error').map(({ message }) => message);

/** A caller whose transfer reaches a voicemail, and then an agent who accepts it. One in four hangs up on the way. */
export async function placeTransfer(carrier, origin, random, tally) {
  const call = await ring(carrier, origin, 'desk', tally);
  const ticket = String(1000 + Math.floor(random() * 9000));
  const acts = [
    () => call.press(`${ticket}#`),
    () => call.answer('voicemail'),
    () => call.answer('talking'),
    () => call.press('1'),
    () => call.answer('completed'),
  ];
  const leaves = random() < 0.25;
  let heard = call.heard;
  for (const act of acts.slice(0, leaves ? 1 + Math.floor(random() * 4) : undefined)) {
    await sleep(random() * 200);
    if (call.waiting === 'ended') break;
    await act();
    heard += ` ${call.heard}`;
  }
  await call.hangUp();
  const of = (type) => call.events.filter((event) => event.type === type);
  const [rung, whispers] = [of('dial').map(({ target }) => target), of('whisper').map(({ text }) => text)];
  const inTurn = rung.every((target, place) => target === AGENTS[place]);
  return { call: call.sid, ticket, leaves, heard, inTurn, whispers, errors: errorsOf(call) };
}

/** One caller, one in ten of whom has no status callback. Gives the values that they gave, and all that they heard. */
export async function placeCall(carrier, origin, random, tally) {
  const reported = random() > 0.1;
  const call = await ring(carrier, origin, 'order', tally, reported);
  const keyed = Object.fromEntries(STEPS.map((step) => [step, String(1000 + Math.floor(random() * 9000))]));
  let heard = call.heard;
  const between = (least, most) => least + Math.floor(random() * (most - least + 1));
  const booking = { people: between(2, 9), hour: `${between(13, 21)}:30`, day: `2031-03-${between(10, 28)}` };
  const answers = [
    ...Object.values(keyed).map((number) => () => call.press(`${number}#`)),
    () => call.say(`twelve of us on ${booking.day}`),
    () => call.press(`${booking.hour.replace(':', '')}#`),
    () => call.say(`yes, but make it ${booking.people} people`),
    () => call.say('yes'),
    () => call.answer('completed'),
  ];
  for (const answer of answers) {
    await sleep(random() * 200);
    if (call.waiting === 'ended') break;
    await answer();
    heard += ` ${call.heard}`;
  }
  await call.hangUp();
  const charges = call.events.flatMap(({ type, confirmation }) => (type === 'charge' ? confirmation : []));
  return {
    call: call.sid,
    keyed: { ...keyed, ...booking },
    heard,
    errors: errorsOf(call),
    charges,
    reported,
  };
}
