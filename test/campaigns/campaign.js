import { parse } from 'csv-parse/sync';
import { onTestFinished, vi } from 'vitest';
import { createCarrier } from '../../src/local-carrier/carrier.js';
import { ACCOUNT, ADMIN_TOKEN, listen, startServer } from '../support/server.js';

export const FROM = '+12025550100';
export const HOUR = 3_600_000;

export const script = (purpose = 'informational') => `[[@ organization: Riverside Dental]]
[[@ callback: ${FROM}]]
[[@ purpose: ${purpose}]]

Hello [[$ contact.name]].

[[prompt Will you come?
  [[@ save: coming]]
  [[response yes, 1 [[outcome confirmed]] Thank you.]]
  [[response no, 2 [[outcome declined]] We are sorry.]]
]]

[[voicemail Please call us about your visit.]]
`;

const AREAS = [212, 213, 214, 215, 216, 217, 218, 301, 302, 303, 304];

/** The nth of 1,100 fictional numbers. */
export const phone = (nth) => `+1${AREAS[Math.floor(nth / 100)]}55501${String(nth % 100).padStart(2, '0')}`;

/** A zone in which it is now this hour, so that tests pass at any time of day. */
export function zoneAt(hour) {
  const ahead = ((hour - new Date().getUTCHours() + 36) % 24) - 12;
  return `Etc/GMT${ahead > 0 ? '-' : '+'}${Math.abs(ahead)}`;
}

export const people = (count, timezone = zoneAt(12)) =>
  Array.from({ length: count }, (_, nth) => ({ phone: phone(nth), name: `Person ${nth}`, timezone }));

export const csvOf = (contacts) => [Object.keys(contacts[0]), ...contacts.map(Object.values)].join('\n');

export const until = (check, timeout = 15_000) => vi.waitFor(check, { timeout, interval: 25 });

/** Sets the clock that the server reads, for the current test. It goes on running. Returns by how much it is ahead. */
export function setClock(time) {
  vi.restoreAllMocks();
  const real = Date.now;
  const shift = new Date(time) - real();
  vi.spyOn(Date, 'now').mockImplementation(() => real() + shift);
  onTestFinished(() => vi.restoreAllMocks());
  return shift;
}

/** A carrier on loopback that plays Twilio's part, and the settings that point a server at it. */
export async function twilio({
  population = () => 'person',
  faults = () => undefined,
  intercept,
  undelivered,
} = {}) {
  const carrier = createCarrier({ ...ACCOUNT, population, faults, undelivered });
  onTestFinished(() => carrier.close());
  const url = await listen(
    (request, response) => intercept?.(request, response) || carrier.rest(request, response),
  );
  const env = {
    TWILIO_ACCOUNT_SID: ACCOUNT.accountSid,
    TWILIO_AUTH_TOKEN: ACCOUNT.authToken,
    TWILIO_FROM_NUMBER: FROM,
    TWILIO_API_URL: url,
    WORDSCRIPT_ADMIN_TOKEN: ADMIN_TOKEN,
  };
  return { carrier, env };
}

/** The campaign routes of the server at a URL. */
export function client(url) {
  async function api(method, path, body, headers) {
    const raw = typeof body === 'string';
    const response = await fetch(`${url}/api${path}`, {
      method,
      headers: {
        authorization: `Bearer ${ADMIN_TOKEN}`,
        'content-type': raw ? 'text/csv' : 'application/json',
        ...headers,
      },
      body: raw ? body : JSON.stringify(body),
    });
    const json = response.headers.get('content-type').includes('json');
    return { code: response.status, body: await (json ? response.json() : response.text()) };
  }
  async function start(contacts, options) {
    const asked = { flow: 'visit', consent: 'signed at the desk', rate: 200, contacts, ...options };
    const { body } = await api('POST', '/campaigns', asked);
    if (body.error) throw new Error(body.error);
    return body.id;
  }
  const status = async (id) => (await api('GET', `/campaigns/${id}`)).body;
  const reaches = (id, test, timeout) =>
    until(async () => {
      const campaign = await status(id);
      if (typeof test === 'string' ? campaign.status === test : test(campaign)) return campaign;
      throw new Error(`The campaign stands at ${JSON.stringify(campaign)}`);
    }, timeout);
  const results = async (id) => parse((await api('GET', `/campaigns/${id}/export`)).body, { columns: true });
  const decisions = async (id) => (await api('GET', `/campaigns/${id}/decisions`)).body.decisions;
  return { api, start, status, reaches, results, decisions };
}

/** The real server in this process, with the flows `visit` and `alarm`. */
export async function dialing({ env, flows: more, plugins, ...options } = {}) {
  const account = await twilio(options);
  const flows = { 'visit.ws': script(), 'alarm.ws': script('emergency'), ...more };
  const server = await startServer(flows, { env: { ...account.env, ...env }, plugins });
  const { db } = server.runtime.store;
  const attempts = () => db.selectFrom('attempts').selectAll().orderBy('key').execute();
  return {
    ...client(server.url),
    server,
    db,
    attempts,
    placed: account.carrier.placed,
    texts: account.carrier.messages,
  };
}
