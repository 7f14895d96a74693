import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createWordscriptEngine } from '../../../src/index.js';
import { compiled, diagnosticsOf } from '../../support/script.js';
import { talk } from '../../support/talk.js';

const files = { 'accounts.csv': 'Number,Name,Due\n0042,Ada,0\n77,Bo,5\n77,Cy,9' };
const finding = (where) => `[[import accounts.csv]] [[! top]]
[[prompt Number? [[collect number digits]] [[response * [[exit]] ]] ]]
[[find account in accounts where ${where}
  Hello [[$ account.name]].
  [[else Unknown.]]
]]
[[if account [[ Still set. ]] ]] [[go top]]`;

test('find takes the first item that fits, and forgets an earlier one when none does', async () => {
  const { said, warnings } = await talk(finding('account.number = number'), ['77', '5', '0042'], { files });
  expect(said.slice(1)).toEqual([
    'Hello Bo. Still set. Number?',
    'Unknown. Number?',
    'Hello Ada. Still set. Number?',
  ]);
  expect(warnings).toEqual([]);
  const owing = await talk(finding('account.due > 6 and number = account.number'), ['77'], { files });
  expect(owing.said[1]).toMatch(/^Hello Cy/);
});

test('an index finds what a search of every row finds', async () => {
  const cell = fc.constantFrom(
    7,
    '7',
    '007',
    '7.0',
    '$7',
    'us$7',
    'US$7',
    'Seven',
    'SEVEN',
    '',
    1000,
    '1,000',
    '9,50',
    9.5,
    true,
    'true',
    '2027-01-25',
    '1/25/2027',
    '12345678901234567890',
    '12345678901234567891',
  );
  const script = `[[import rows.json]] [[@ expects: x]]
    [[find a in rows where a.v = x [[$ a.i]] [[else none]] ]]
    [[find b in rows where not not b.v = x [[$ b.i]] [[else none]] ]]`;
  const engine = createWordscriptEngine();
  await fc.assert(
    fc.asyncProperty(fc.array(cell, { minLength: 1 }), fc.array(cell), async (cells, wanted) => {
      const rows = JSON.stringify(cells.map((v, i) => ({ v, i })));
      const flow = await compiled({ 'main.ws': script, 'rows.json': rows }, engine);
      for (const x of wanted) {
        const [indexed, searched] = (await engine.start(flow, { variables: { x } }).next()).text.split(' ');
        expect(indexed).toBe(searched);
      }
    }),
    { seed: 3, numRuns: 40 },
  );
});

test('check knows that find may come up empty, and names it for a loop that is too long', async () => {
  const ids = async (script, rows = 3) => {
    const csv = `Number\n${Array.from({ length: rows }, (_, i) => i).join('\n')}`;
    return (await diagnosticsOf({ 'main.ws': `[[import t.csv]] ${script}`, 't.csv': csv })).map(
      ({ id }) => id,
    );
  };
  expect(await ids('[[find r in t where r.number = 1]] [[$ r.number]]')).toEqual(['maybe-unset']);
  expect(await ids('[[find r in t where r.number = 1 [[else [[exit]] ]] ]] [[$ r.number]]')).toEqual([]);
  expect(await ids('[[find r in t where r.numbr = 1]]')).toEqual(['unknown-field']);
  expect(await ids('[[find r in t]]')).toEqual(['bad-expression']);
  const search = '[[each r in t [[if r.number = 1 [[ Found. ]] ]] ]]';
  expect([await ids(search, 4000), await ids(search, 6000)]).toEqual([[], ['long-loop']]);
  expect(await ids('[[each r in t [[prompt Go on? [[response yes]] ]] ]]', 6000)).toEqual([]);
});
