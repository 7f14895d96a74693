import { Fault } from '../fault.js';
import { API_VERSION, timestamp } from '../identifiers.js';
import { readOrder } from '../outbound/order.js';
import type { CallRecord } from '../outbound/placement.js';
import type { Faults } from '../outbound/population.js';
import type { Trunk } from '../outbound/trunk.js';
import { checkValue, oneOf } from '../schema.js';
import { Dropped, pageOf, type RestRoute, resourceUri } from './route.js';

const DAY_MS = 86_400_000;
const STATUS = {
  ...oneOf('queued', 'ringing', 'in-progress', 'completed', 'busy', 'no-answer', 'failed', 'canceled'),
  code: 20001,
};
const TIMES = { StartTime: 'startedAt', EndTime: 'endedAt' } as const;

type Filter = (record: CallRecord) => boolean;

function timeFilter(name: string, value: string, field: 'startedAt' | 'endedAt'): Filter {
  const given = /^\d{4}-\d\d-\d\d(T|$)/.test(value) ? Date.parse(value) : Number.NaN;
  if (Number.isNaN(given)) throw new Fault(20001, `'${name}' must be a date such as 2026-01-31.`);
  return ({ [field]: at }) => {
    if (at === undefined) return false;
    if (name.endsWith('>')) return at >= given;
    // Records show whole seconds.
    if (name.endsWith('<')) return at - (at % 1000) <= given;
    return Math.floor(at / DAY_MS) === Math.floor(given / DAY_MS);
  };
}

function filtersIn(params: URLSearchParams): Filter[] {
  const [from, status] = [params.get('From'), params.get('Status')];
  if (status) checkValue('Status', status, STATUS);
  const filters: Filter[] = [
    ({ call }) => (!from || call.from === from) && (!status || call.status === status),
  ];
  // A call placed through REST has no parent.
  if (params.get('ParentCallSid')) filters.push(() => false);
  for (const [stem, field] of Object.entries(TIMES)) {
    for (const name of [stem, `${stem}<`, `${stem}>`]) {
      const value = params.get(name);
      if (value) filters.push(timeFilter(name, value, field));
    }
  }
  return filters;
}

/** A call as Twilio shows it: without its webhook URLs. */
function resourceOf(
  accountSid: string,
  { call, startedAt, endedAt, seconds, answeredBy }: CallRecord,
): object {
  return {
    sid: call.sid,
    account_sid: accountSid,
    api_version: API_VERSION,
    parent_call_sid: null,
    to: call.to,
    from: call.from,
    status: call.status,
    direction: 'outbound-api',
    answered_by: answeredBy ?? null,
    date_created: timestamp(call.at),
    date_updated: timestamp(endedAt ?? startedAt ?? call.at),
    start_time: startedAt === undefined ? null : timestamp(startedAt),
    end_time: endedAt === undefined ? null : timestamp(endedAt),
    duration: seconds === undefined ? null : String(seconds),
    // The carrier has no limit on calls a second, so none waits.
    queue_time: '0',
    uri: resourceUri(accountSid, `Calls/${call.sid}`),
  };
}

/** Calls: create, list, fetch and update. */
export function callRoutes(accountSid: string, numbers: string[], trunk: Trunk, faults: Faults): RestRoute[] {
  let count = 0;
  const show = (record: CallRecord): object => resourceOf(accountSid, record);
  const find = (sid = ''): CallRecord => {
    const record = trunk.find(sid);
    if (!record) throw new Fault(20404, `The account has no call ${sid}.`);
    return record;
  };

  function create(params: URLSearchParams): object {
    const order = readOrder(params, numbers);
    const mishap = faults({ to: order.to, count: ++count });
    if (mishap === 'blocked') throw new Fault(21216, `The account may not call ${order.to} (simulated).`);
    if (mishap === '429') throw new Fault(20429, 'Too many requests (simulated). Try again later.');
    const record =
      mishap === '500' || mishap === 'drop-before-accept' ? undefined : trunk.place(order, mishap);
    if (mishap === 'drop-before-accept' || mishap === 'drop-after-accept') throw new Dropped();
    if (!record || mishap === '500-after-accept')
      throw new Fault(20500, 'Internal server error (simulated).');
    return show(record);
  }

  function list(params: URLSearchParams): object {
    const filters = filtersIn(params);
    const rows = trunk
      .records(params.get('To') ?? undefined)
      .filter((row) => filters.every((keeps) => keeps(row)));
    return pageOf(resourceUri(accountSid, 'Calls'), 'calls', rows, params, show);
  }

  function update(params: URLSearchParams, sid?: string): object {
    const record = find(sid);
    if (params.has('Url') || params.has('Twiml')) {
      throw record.call.status === 'in-progress'
        ? new Fault(20001, 'The local carrier does not simulate redirecting a call.')
        : new Fault(21220, 'The call is not in progress, so it cannot be redirected.');
    }
    const status = params.get('Status');
    if (status !== 'canceled' && status !== 'completed')
      throw new Fault(20001, "'Status' must be canceled or completed.");
    trunk.stop(record.call.sid, status);
    return show(record);
  }

  const one = /^Calls\/(\w+)$/;
  return [
    { method: 'POST', path: /^Calls$/, status: 201, answer: create },
    { method: 'GET', path: /^Calls$/, answer: list },
    { method: 'GET', path: one, answer: (_params, sid) => show(find(sid)) },
    { method: 'POST', path: one, answer: update },
  ];
}
