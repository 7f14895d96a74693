import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { createWordscriptEngine } from '../../../src/index.js';

const folder = mkdtempSync(join(tmpdir(), 'wordscript-'));
afterAll(() => rmSync(folder, { recursive: true }));
const SUM = '[[set sum = 0]] [[each row in bills [[set sum = sum + row.due]] ]] [[$ sum]]';

async function run(rows, script = SUM) {
  writeFileSync(join(folder, 'bills.csv'), `Name;Due\n${rows}\n`);
  const engine = createWordscriptEngine();
  const flow = await engine.compile(`[[import bills.csv]] ${script}`, { file: join(folder, 'script.ws') });
  const { text } = await engine.start(flow).next();
  return [text, flow.diagnostics.some(({ id }) => id === 'unclear-data')];
}

it.each(['Total;59,50', ';\nSumme;59,50 €', ';59,5', 'Grand Total:;59,5', 'Total: 2;'])(
  'leaves out the total %j, and says so',
  async (footer) => expect(await run(`Ada;50,-\nBo;9,50\n${footer}`)).toEqual(['59.5', true]),
);

it('keeps a row named Total that is no sum, with a warning', async () => {
  expect(await run('Shell;5\nEsso;4\nTotal;6')).toEqual(['15', true]);
});

it('keeps a total that the script asks for', async () => {
  const script = '[[find row in bills where row.name = "total" [[$ row.due]] ]]';
  expect(await run('Ada;50\nBo;9\nTotal;59', script)).toEqual(['59', false]);
});

it('warns of words in a column that is summed', async () => {
  expect((await run('Ada;50\nBo;n/a'))[1]).toBe(true);
});

it('doubts a bare 2:15 beside an AM, though another cell is 14:00', async () => {
  const script = '[[each row in bills [[say-as time [[$ row.due]] ]] ]]';
  expect((await run('Ada;9:30 AM\nBo;14:00\nCy;2:15', script))[1]).toBe(true);
});

it('compares 9.30 with a time as a time', async () => {
  const script = '[[each row in bills [[if row.due < "12:00" [[$ row.name]] ]] ]]';
  expect(await run('Ada;9.30\nBo;14.15', script)).toEqual(['Ada', false]);
});
