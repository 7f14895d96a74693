// Calls and a campaign on three processes that share PostgreSQL, while things go wrong. It fails if anything is lost
// or done twice. Usage: node bench/faults.js [--short] [--seed N], with TEST_DATABASE_URL as for the tests.

import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { faultyLink, freshDatabase } from '../test/support/postgres.js';
import { audit } from './faults/audit.js';
import { openBalancer } from './faults/balancer.js';
import { startCampaign } from './faults/campaign.js';
import { Cluster } from './faults/cluster.js';
import { faultsOf } from './faults/injuries.js';
import { optOutInOutage } from './faults/opt-outs.js';
import { Rounds, seeded, shuffled, Tally } from './faults/pacing.js';
import { flowsOf, openService, openTwilio, placeCall, placeTransfer } from './faults/town.js';
import { folder, machine } from './support/processes.js';

const { values } = parseArgs({
  options: { short: { type: 'boolean' }, seed: { type: 'string', default: '1' } },
});
const SIZE = values.short
  ? { calls: 120, contacts: 40, decks: 1, minutes: 4 }
  : { calls: 2000, contacts: 400, decks: 6, minutes: 15 };

/** A slow machine gets its calls more slowly, so that the run is one of faults and not of overload. */
const LINES = 60;

const began = Date.now();
const tally = new Tally();
const endings = [];
const after = (ending) => endings.unshift(ending);

async function run() {
  const database = await freshDatabase({ after });
  const link = await faultyLink(database, { after });
  const service = await openService();
  const dir = folder(flowsOf(service.url, 1));
  const cluster = new Cluster(dir);
  after(() => cluster.close());
  const balancer = await openBalancer(cluster, seeded(`${values.seed} routes`), tally);

  const random = seeded(`${values.seed} faults`);
  const faults = faultsOf({ cluster, link, service, dir, random });
  const plan = Array.from({ length: SIZE.decks }, () => shuffled(Object.keys(faults), random)).flat();
  const rounds = new Rounds(plan.length + 1);
  const twilio = await openTwilio(rounds, SIZE.contacts);
  await cluster.start(3, { ...twilio.env, DATABASE_URL: link.url, PUBLIC_URL: balancer.url });
  const campaign = await startCampaign({ cluster, database, count: SIZE.contacts, hurry: values.short });

  // Each fault strikes while a round of calls is under way, so that none falls on an idle cluster.
  const calls = [];
  const live = new Set();
  async function ring(round) {
    rounds.open(round);
    while (rounds.of(calls.length, SIZE.calls) <= round) {
      const chance = seeded(`${values.seed} call ${calls.length}`);
      const place = calls.length % 6 === 5 ? placeTransfer : placeCall;
      const call = place(twilio.carrier, balancer.url, chance, tally).finally(() => live.delete(call));
      calls.push(call);
      live.add(call);
      await (live.size < LINES ? sleep(15) : Promise.race(live));
    }
  }
  for (const [round, name] of plan.entries()) {
    const [struck] = await Promise.all([faults[name](), ring(round)]);
    if (struck !== false) tally.add(name);
    await cluster.whole();
  }
  await ring(plan.length);

  const [all, results] = await Promise.all([Promise.all(calls), campaign.results()]);
  const [heard, transfers] = [all.filter(({ keyed }) => keyed), all.filter(({ ticket }) => ticket)];
  const evidence = {
    heard,
    transfers,
    results,
    campaign,
    database,
    service,
    balancer,
    placed: twilio.carrier.placed,
  };
  const failures = await audit(evidence, Object.keys(faults), tally);
  const outage = { cluster, link, database, origin: balancer.url, carrier: twilio.carrier };
  return [...failures, ...(await optOutInOutage(outage, tally))];
}

const overdue = sleep(SIZE.minutes * 60_000, [`The run did not end in ${SIZE.minutes} minutes.`]);
const failures = await Promise.race([run().catch((error) => [error.stack]), overdue]);
for (const ending of endings) await ending();

console.log(`Seed ${values.seed}; ${((Date.now() - began) / 1000).toFixed(0)} s; ${machine()}\n${tally}`);
for (const failure of failures.slice(0, 20)) console.log(`FAILED: ${failure}`);
console.log(
  failures.length ? `${failures.length} failures.` : 'Nothing was lost, and nothing was done twice.',
);
process.exit(failures.length ? 1 : 0);
