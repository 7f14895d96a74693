import { expect, it } from 'vitest';
import { BEARER } from '../support/console-socket.js';
import { startServer } from '../support/server.js';

it('finds calls and listed numbers by any usual spelling, and no others', async () => {
  const server = await startServer({
    'FrontDesk.ws': '[[outcome Paid]] Hi.',
    'x.ws': '[[prompt Well? [[response 1]] ]]',
  });
  const [american, british, argentine] = ['+12025550203', '+442079460000', '+5491123456789'];
  await server.call('FrontDesk', { from: american });
  await server.call('x', { from: british });
  await (await server.call('x', { from: argentine })).hangUp();
  const headers = { ...BEARER, 'content-type': 'application/json' };
  for (const phone of [american, british])
    await fetch(`${server.url}/api/dnc`, { method: 'POST', headers, body: JSON.stringify({ phone }) });
  const found = async (list, query) =>
    (await (await fetch(`${server.url}/api/${list}?${new URLSearchParams(query)}`, { headers })).json()).map(
      (row) => row.from ?? row.phone,
    );

  const spellings = {
    [american]: [
      '(202) 555-0203',
      '202.555.0203',
      '1-202-555-0203',
      '+1 202 555 0203',
      '555‑0203',
      '%555-02%',
      '\u202a2025550203\u202c',
    ],
    [british]: [
      '020 7946 0000',
      '+44 (0)20 7946 0000',
      '0044 20 7946 0000',
      '011 44 20 7946 0000',
      'tel:+442079460000',
    ],
  };
  for (const [number, typed] of Object.entries(spellings))
    for (const text of typed) {
      expect(await found('calls', { from: text }), text).toEqual([number]);
      expect(await found('dnc', { phone: text }), text).toEqual([number]);
    }
  for (const [query, numbers] of [
    [{ from: '+54 11 2345 6789' }, [argentine]],
    [{ from: '0203' }, []],
    [{ from: '+33 202 555 0203' }, []],
    [{ from: '!=(202) 555-0203' }, [argentine, british]],
    [{ status: 'Completed' }, [american]],
    [{ status: 'In progress' }, [british]],
    [{ status: 'Hung up' }, [argentine]],
    [{ flow: 'frontdesk', outcome: 'PAID', direction: 'Inbound' }, [american]],
    [{ flow: '!=X' }, [american]],
  ])
    expect(await found('calls', query), JSON.stringify(query)).toEqual(numbers);
});
