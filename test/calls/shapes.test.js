import { describe, expect, it } from 'vitest';
import { PARCEL_CALL, PARCELS } from '../../bench/support/parcels.js';
import { client } from '../campaigns/campaign.js';
import { needs } from '../support/needs.js';
import { freshDatabase, hasPostgres } from '../support/postgres.js';
import { newSid, post, startServer } from '../support/server.js';

/** Places a call, and checks that a repeat of each webhook gets the same TwiML. */
async function place({ url }, flow, from, inputs) {
  const params = { CallSid: newSid(), From: from, To: '+12025550100' };
  let next = `${url}/voice/${flow}`;
  for (const input of inputs) {
    const reply = await post(next, { ...params, ...input });
    expect((await post(next, params)).xml).toBe(reply.xml);
    next = reply.next;
  }
  return params.CallSid;
}

const rowsOf = ({ runtime }, table) => runtime.store.db.selectFrom(table).selectAll().execute();
const bytesOf = (rows) => Buffer.byteLength(rows.flatMap(Object.values).join(''));

const STORES = {
  SQLite: [true, async () => ({})],
  PostgreSQL: [
    needs('PostgreSQL', await hasPostgres()),
    async () => ({ DATABASE_URL: await freshDatabase() }),
  ],
};

for (const [name, [present, settings]] of Object.entries(STORES)) {
  describe.runIf(present)(`turns in ${name}`, () => {
    it('store little of their own, share nothing about a caller, and are read back whole', async () => {
      const flows = { 'parcels.ws': PARCELS['flows/parcels.ws'] };
      const server = await startServer(flows, { env: await settings() });
      const told = new Map();
      server.runtime.exchange.watchers.add(({ id }, { events }) =>
        told.set(id, [...(told.get(id) ?? []), ...events]),
      );
      const callers = Array.from({ length: 8 }, PARCEL_CALL.caller);
      const ids = await Promise.all(
        callers.map(({ from, steps }) =>
          place(
            server,
            'parcels',
            from,
            steps.map(([input]) => input),
          ),
        ),
      );

      for (const id of ids)
        expect(JSON.stringify(await server.events(id))).toBe(JSON.stringify(told.get(id)));
      const own = bytesOf(await rowsOf(server, 'calls')) + bytesOf(await rowsOf(server, 'turns'));
      expect(own / ids.length).toBeLessThan(1500);
      const shapes = await rowsOf(server, 'shapes');
      expect(shapes).toHaveLength(5);
      expect(shapes.map(({ events, reply }) => events + reply).join()).not.toMatch(/\d{3}[-"]|thanks|Um,/);

      const parcel = callers[0].steps[1][0].Digits;
      const { body } = await client(server.url).api('GET', `/events?call=${ids[0]}&turn=2&orderBy=index`);
      expect(body.flatMap(({ text }) => text ?? []).slice(0, 2)).toEqual([
        parcel,
        `Parcel ${parcel} is at our depot.`,
      ]);
    });

    it('do not grow with the rounds of a silent loop, which the report still counts', async () => {
      const script = (
        table,
      ) => `[[import ${table}.csv]] [[prompt Number? [[collect n digits]] ]] [[set found]]
        [[each row in ${table}\n[[if row.id = n [[set found = row.id]] ]] ]] Found [[$ found]].`;
      const table = (length) => ['id', ...Array.from({ length }, (_, index) => index + 1)].join('\n');
      const files = {
        'few.ws': script('few'),
        'few.csv': table(20),
        'many.ws': script('many'),
        'many.csv': table(2000),
      };
      const server = await startServer(files, { env: await settings() });
      const ids = [];
      for (const flow of ['few', 'many'])
        ids.push(await place(server, flow, '+12025550123', [{}, { Digits: '15' }]));
      const [few, many] = await Promise.all(ids.map(server.events));
      expect(many).toHaveLength(few.length);
      expect(many.at(-2).text).toBe('Found 15.');
      await server.runtime.counter.settle();
      const counts = (await rowsOf(server, 'counts')).filter(
        ({ flow, kind }) => flow === 'many' && kind === 'transition',
      );
      expect(Math.max(...counts.map(({ count }) => count))).toBe(2000);
    });
  });
}
