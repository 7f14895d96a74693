import { once } from 'node:events';
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { flowsOf } from './town.js';

/** What is done to the cluster, by name. Each begins as a round of calls does, and gives false if it found no mark. */
export function faultsOf({ cluster, link, service, dir, random }) {
  let version = 1;
  const anyone = () => cluster.members[Math.floor(random() * cluster.members.length)];
  const soon = (work) => async () => {
    await sleep(100 + random() * 200);
    await work();
  };
  const ifSeen = (event) => Promise.race([event, sleep(10_000, false)]);

  return {
    'kill -9 at any moment': soon(() => cluster.end(anyone(), 'SIGKILL')),
    'kill -9 during a request': () =>
      ifSeen(
        once(service, 'request').then(([sender]) =>
          cluster.end(
            cluster.members.find(({ name }) => name === sender),
            'SIGKILL',
          ),
        ),
      ),
    SIGTERM: soon(() => cluster.end(anyone(), 'SIGTERM')),
    'script edits': soon(async () => {
      for (const [path, script] of Object.entries(flowsOf(service.url, ++version))) {
        writeFileSync(join(dir, 'draft'), script);
        renameSync(join(dir, 'draft'), join(dir, path));
      }
      await sleep(400);
    }),
    'cuts of every database connection': soon(link.cut),
    'seconds without a database': soon(async () => {
      link.refuse();
      await sleep(1000);
      link.mend();
    }),
    'commits before a request whose answer was lost': () => ifSeen(link.loseAnswerTo(/kind\\*":\\*"hold/)),
  };
}
