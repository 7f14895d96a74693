// People opt out while the database is down, and then every process is killed before it could store that.

import twilio from 'twilio';
import { query } from '../../test/support/postgres.js';
import { TOKEN } from '../support/processes.js';
import { startCampaign } from './campaign.js';
import { NUMBER, phone } from './town.js';

const WISHES = [
  { Digits: '*' },
  { SpeechResult: 'Stop calling me.' },
  { Body: 'STOP' },
  { Body: 'Please stop texting me' },
];
/** The run's own campaign has the numbers below this. */
const FIRST = 700;

/** Gives a line for each thing that is wrong. */
export async function optOutInOutage({ cluster, link, database, origin, carrier }, tally) {
  async function post({ url }, path, params) {
    const headers = { 'x-twilio-signature': twilio.getExpectedTwilioSignature(TOKEN, origin + path, params) };
    return (await fetch(url + path, { method: 'POST', headers, body: new URLSearchParams(params) })).text();
  }

  async function prepare(wish, nth) {
    const member = cluster.members[nth % cluster.members.length];
    const number = phone(FIRST + nth);
    if (wish.Body)
      return () => post(member, '/sms/notice', { MessageSid: `SM${nth}`, From: number, To: NUMBER, ...wish });
    const call = { CallSid: `CA${nth}`, From: NUMBER, To: number, Direction: 'outbound-api' };
    const actions = (await post(member, '/voice/notice', call)).matchAll(/action="http:\/\/[^/]+([^"#]+)/g);
    const path = [...actions].at(-1)[1].replaceAll('&amp;', '&');
    return () => post(member, path, { ...call, ...wish });
  }

  const wishes = await Promise.all(cluster.members.flatMap(() => WISHES).map(prepare));
  link.refuse();
  await Promise.all(wishes.map((wish) => wish()));
  for (const member of cluster.members) cluster.end(member, 'SIGKILL');
  const early = await query(database, 'select phone from dnc');
  link.mend();
  await cluster.whole();

  // The one more contact has not opted out, and shows that dialing works.
  const campaign = await startCampaign({ cluster, database, first: FIRST, count: wishes.length + 1 });
  await campaign.results();
  const dialed = carrier.placed.map(({ to }) => to).filter((to) => campaign.phones.includes(to));
  const wronged = dialed.filter((to) => to !== campaign.phones.at(-1));
  tally.add(
    'opt-outs in an outage that outlived a kill -9, and were not dialed',
    wishes.length - wronged.length,
  );
  return [
    ...wronged.map((to) => `${to} opted out in an outage, and was dialed.`),
    ...(early.length ? ['The opt-outs show nothing, since the database took them.'] : []),
    ...(dialed.length > wronged.length ? [] : ['The opt-outs show nothing, since nobody was dialed.']),
  ];
}
