import { Agent, createServer, request as post } from 'node:http';
import { buffer, text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { shuffled } from './pacing.js';
import { listening } from './town.js';

export const MISHAPS = {
  overlapping: 'webhooks repeated at once, to another process',
  late: 'webhooks repeated later',
  dropped: 'replies lost on their way to the carrier',
};
export const MOVED = 'webhooks that went to another process than the one before';

/** How long a request and the storing of its result may outlast the holding line. */
const AFTER_HOLDING = 2000;

const isHolding = (xml) => xml.includes('held=1');

/** Stands between the carrier and the processes. It picks one by chance, repeats webhooks, and notes what it sees. */
export async function openBalancer(cluster, random, tally) {
  const agent = new Agent({ keepAlive: true });
  /** By call: the last turn that a reply has acknowledged. */
  const acknowledged = new Map();
  /** By call and number keyed: the processes that may have gone on with its request unseen, and from when. */
  const unseen = new Map();
  /** By call: how many replies held its Pay, whether or not they reached the carrier. */
  const paysSent = new Map();
  const failures = [];
  const repeats = [];
  const lastSeenAt = new Map();
  const spoiled = new Set();

  const send = ({ url }, { path, headers, body }) =>
    new Promise((resolve, reject) => {
      const answered = (reply) =>
        text(reply).then((xml) => resolve({ status: reply.statusCode, xml }), reject);
      post(url + path, { method: 'POST', headers, agent }, answered)
        .on('error', reject)
        .end(body);
    });

  /** As a proxy does, it passes over a process whose connection fails. */
  async function forward(webhook, members) {
    const { call, digits } = webhook;
    const which = `${call} ${digits}`;
    const loseSightOf = (member) =>
      unseen.set(which, [...(unseen.get(which) ?? []), { member, at: Date.now() }]);
    for (const member of members) {
      const wasKilled = member.killedAt;
      try {
        const reply = await send(member, webhook);
        if (isHolding(reply.xml)) loseSightOf(member);
        if (reply.xml.includes('<Pay ')) paysSent.set(call, (paysSent.get(call) ?? 0) + 1);
        const next = Number(/\?turn=(\d+)/.exec(reply.xml)?.[1] ?? 1);
        if (next - 1 > (acknowledged.get(call) ?? 0)) acknowledged.set(call, next - 1);
        if ((lastSeenAt.get(call) ?? member) !== member) tally.add(MOVED);
        lastSeenAt.set(call, member);
        return reply;
      } catch {
        if (!wasKilled) loseSightOf(member);
        tally.add('webhooks passed on after a connection failed');
      }
    }
    return { status: 502, xml: '' };
  }

  async function repeat(webhook, members, first, delay) {
    if (delay) await first.then(() => sleep(delay));
    const replies = await Promise.all([first, forward(webhook, members)]);
    const [one, other] = replies.map(({ xml }) => xml);
    // An attempt that has ended is hung up on, and a holding line depends on when it is asked for.
    const comparable = ({ status, xml }) => status === 200 && !isHolding(xml) && xml.includes('<Say');
    if (replies.every(comparable) && one !== other)
      failures.push(`${webhook.path} of ${webhook.call} got two replies:\n${one}\n${other}`);
  }

  const url = await listening(
    createServer(async (request, response) => {
      const body = await buffer(request);
      const {
        CallSid,
        ParentCallSid,
        Digits: digits,
      } = Object.fromEntries(new URLSearchParams(String(body)));
      const call = ParentCallSid ?? CallSid;
      const { connection: _, 'i-twilio-idempotency-token': token, ...headers } = request.headers;
      const webhook = { path: request.url, headers, body, call, digits };
      const members = shuffled(cluster.members, random);
      const first = forward(webhook, members);
      const lot = random();
      const mishap = spoiled.has(token) ? undefined : Object.keys(MISHAPS)[Math.floor(lot * 20)];
      if (mishap) tally.add(MISHAPS[mishap]);
      if (mishap === 'dropped') spoiled.add(token);
      else if (mishap) repeats.push(repeat(webhook, members.toReversed(), first, mishap === 'late' && 300));
      const { status, xml } = await first;
      response.writeHead(mishap === 'dropped' ? 502 : status, { 'content-type': 'text/xml' }).end(xml);
    }),
  );

  /** Whether a kill can explain the loss of the request that followed this number. */
  const wasCutOff = (call, digits) =>
    (unseen.get(`${call} ${digits}`) ?? []).some(({ member, at }) => member.killedAt < at + AFTER_HOLDING);
  return {
    url,
    acknowledged,
    paysSent,
    wasCutOff,
    failures: () => Promise.all(repeats).then(() => failures),
  };
}
