// Holds what the callers heard, the service got and the carrier dialed against each other, and against the store.

import { setTimeout as sleep } from 'node:timers/promises';
import { query } from '../../test/support/postgres.js';
import { MISHAPS, MOVED } from './balancer.js';

const CRASHED = 'requests cut off by a kill, whose else ran';
const PAID = 'cards charged once, as their callers were told';
const SCREENED = 'screened transfers put through, past a voicemail';
const FINISHED = 'calls whose finally reported once';
const UNREPORTED = 'of those, calls that had no status callback';
const EDITED = 'calls on an edited script';

const SEATS = `
  select target from seats join calls on calls.key = seats.call
  where calls.turn = seats.turn and calls.status = 'in-progress'`;

const PENDING =
  'select id from calls where finally_at is not null union all select id from follow_ups where due_at is not null';

const STORED = `
  select id, status, turn, count(*)::int as turns, string_agg(events, '') as events
  from calls join turns on turns.call = calls.key group by calls.key`;

function grouped(list, keyOf) {
  const groups = new Map();
  for (const item of list) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

function* auditCalls({ heard: calls }, stored, tally) {
  for (const { call, keyed, heard, errors } of calls) {
    const version = /Version (\d+) begins/.exec(heard)?.[1];
    if (version !== '1') tally.add(EDITED);
    const status = stored.get(call)?.status;
    if (!heard.endsWith(`Version ${version} ends with ${Object.values(keyed).join(' and ')}.`))
      yield `${call} keyed ${Object.values(keyed)}, and heard: ${heard} ${errors}`;
    else if (status !== 'completed') yield `${call} was heard to its end, but is stored as ${status}.`;
    else tally.add('calls heard to their end, on their own version, with every answer and their form');
  }
}

function* auditTransfers({ transfers, seats }, stored, tally) {
  for (const { call, ticket, leaves, heard, inTurn, whispers, errors } of transfers) {
    const version = /Version (\d+) begins/.exec(heard)?.[1];
    const status = stored.get(call)?.status;
    const screened = inTurn && whispers.every((text) => text.includes(ticket));
    const through = whispers.length === 2 && heard.endsWith(`Version ${version} put ${ticket} through.`);
    if (!screened || !(leaves || through))
      yield `${call} had the whispers "${whispers}", and heard: ${heard} ${errors}`;
    else if (status !== (leaves ? 'hangup' : 'completed'))
      yield `${call} is stored as ${status} after its transfer.`;
    else tally.add(leaves ? 'callers who hung up during a screened transfer' : SCREENED);
  }
  if (seats.length) yield `${seats.length} seats are still held.`;
}

function* auditTurns({ balancer }, stored, tally) {
  for (const [call, last] of balancer.acknowledged) {
    const { turn = 0, turns = 0 } = stored.get(call) ?? {};
    if (turn < last || turns !== turn)
      yield `${call} had ${last} turns acknowledged, but ${turns} are stored.`;
    else tally.add('acknowledged turns found in the store', last);
  }
}

function* auditEffects({ heard: calls, placed, service, balancer }, stored, tally) {
  const requests = grouped(service.requests, ({ call, step }) => `${call} ${step}`);
  for (const [which, { length }] of requests) if (length > 1) yield `Request ${which} came ${length} times.`;
  const keys = new Set(service.requests.map(({ key }) => key).filter(Boolean));
  if (keys.size !== requests.size) yield `${requests.size} requests had ${keys.size} idempotency keys.`;
  tally.add('requests that reached the service', service.requests.length);
  tally.add('requests that reached it again', service.requests.length - requests.size);

  for (const { call, heard } of [...calls, ...placed.map(({ sid, heard }) => ({ call: sid, heard }))]) {
    for (const [, step, fate, value] of heard.matchAll(/Step (\w) is (\w+) with (\d+)/g)) {
      const got = requests.get(`${call} ${step}`)?.[0].value;
      if (fate === 'saved') {
        if (got !== value) yield `${call} heard that ${value} was saved, but the service got ${got}.`;
      } else if (stored.get(call).events.includes('no answer in')) tally.add('requests past their deadline');
      else if (balancer.wasCutOff(call, value)) tally.add(CRASHED);
      else yield `${call} lost its request ${step}, although no process that served it was killed.`;
    }
  }
}

function* auditFinally({ heard, transfers, service, followUps }, stored, tally) {
  const reports = grouped(
    service.requests.filter(({ step }) => step === 'finally'),
    ({ call }) => call,
  );
  for (const { call, reported } of [...heard, ...transfers]) {
    const { reason } = followUps.get(call)?.[0] ?? {};
    const outcome = stored.get(call)?.status === 'hangup' ? 'hung-up' : 'completed';
    const got = (reports.get(call) ?? []).map(({ value }) => value).join();
    if (got === outcome) {
      tally.add(FINISHED);
      if (reported === false) tally.add(UNREPORTED);
    } else if (!got && /server stopped|no answer in/.test(reason))
      tally.add('reports of finally cut off, and stored as failed');
    else yield `${call} ended as ${outcome}, but its finally reported "${got}". ${reason ?? ''}`;
  }
}

function* auditPayments({ heard: calls, balancer }, _stored, tally) {
  for (const { call, heard, charges } of calls) {
    const [sent = 0, told] = [balancer.paysSent.get(call), /Paid as (\w+)/.exec(heard)?.[1]];
    if (sent > 1 || charges.length > 1)
      yield `${call} had its Pay sent ${sent} times, and ${charges.length} charges.`;
    else if (told !== charges[0]) yield `${call} was charged as ${charges[0]}, but heard: ${heard}`;
    else tally.add(told ? PAID : 'payments whose reply was lost, so that nothing was charged and else ran');
  }
}

function* auditCampaign({ campaign, results, placed }, _stored, tally) {
  const attempts = grouped(placed, ({ url }) => new URL(url).searchParams.get('attempt'));
  for (const [id, { length }] of attempts) if (length > 1) yield `Attempt ${id} was dialed ${length} times.`;
  tally.add('attempts dialed', attempts.size);
  tally.add('attempts dialed again', placed.length - attempts.size);

  const dialed = grouped(placed, ({ to }) => to);
  const exported = grouped(results, ({ phone }) => phone);
  for (const phone of campaign.phones) {
    const [result, ...more] = exported.get(phone) ?? [];
    const calls = dialed.get(phone) ?? [];
    const [answered, ...again] = calls.filter(({ status }) => status !== 'busy');
    const outcome = answered?.heard.includes('Boil') ? 'voicemail' : 'told';
    if (!result || more.length) yield `${phone} does not have exactly one result.`;
    else if (again.length) yield `${phone} was phoned again after it had answered.`;
    else if (result.outcome !== outcome || result.call !== answered?.sid || result.attempts !== calls.length)
      yield `${phone} had ${calls.length} calls and heard "${answered?.heard}", but has ${JSON.stringify(result)}`;
    else tally.add('contacts with one result, which is what the carrier saw');
  }
}

/** Counts the results, and gives a line for each thing that is wrong. A fault that never happened is one. */
export async function audit(evidence, faults, tally) {
  const failures = await evidence.balancer.failures();
  for (let waited = 0; waited < 60 && (await query(evidence.database, PENDING)).length; waited++)
    await sleep(1000);
  const followUps = grouped(
    await query(evidence.database, 'select call, reason from follow_ups'),
    ({ call }) => call,
  );
  const stored = new Map((await query(evidence.database, STORED)).map((call) => [call.id, call]));
  const seats = await query(evidence.database, SEATS);
  for (const check of [
    auditCalls,
    auditTransfers,
    auditTurns,
    auditEffects,
    auditFinally,
    auditPayments,
    auditCampaign,
  ])
    failures.push(...check({ ...evidence, seats, followUps }, stored, tally));
  for (const name of [
    ...faults,
    ...Object.values(MISHAPS),
    MOVED,
    EDITED,
    CRASHED,
    PAID,
    SCREENED,
    FINISHED,
    UNREPORTED,
  ])
    if (!tally.get(name)) failures.push(`The run shows nothing, since it had no ${name}.`);
  return failures;
}
