// How well `birthdate`, `postcode` and `name` read what a recogniser wrote for the British callers of EVI.
// Usage: node bench/identity.js [--tuning] [--misses dob|postcode|name]
// The figures are for the calls in the last quarter of the file, which were held back while the rules were written.
// --tuning measures the rest instead.
import { parseArgs } from 'node:util';
import { createJiti } from 'jiti';
import { report, rowsOf } from './support/answer-data.js';

const { values: flags } = parseArgs({ options: { tuning: { type: 'boolean' }, misses: { type: 'string' } } });
const { IDENTITY_TYPES } = await createJiti(import.meta.url).import(
  '../src/conversation/understanding/values/identity-types.ts',
);
const asked = { keys: '', language: 'en-GB', attributes: {}, now: Date.UTC(2022, 0, 1) };

const all = rowsOf('evi.tsv');
const cut = all.findIndex(
  ([kind], i) => i > all.length * 0.75 && kind === 'postcode' && all[i - 1][0] === 'dob',
);
const rows = flags.tuning ? all.slice(0, cut) : all.slice(cut);
// A name that is spelled without a pause has no spaces to find.
const plain = (value) => value?.toLowerCase().replaceAll(' ', '');

for (const [title, kind, type, attempts, right, wrong] of [
  ['dates of birth', 'dob', 'birthdate', '123', 'at least 73%', 'at most 6%'],
  ['postcodes', 'postcode', 'postcode', '123', 'at least 40%', 'at most 12%'],
  ['names, said', 'name', 'name', '12'],
  ['names, mostly spelled', 'name', 'name', '3'],
]) {
  const answers = rows
    .filter(([each, attempt]) => each === kind && attempts.includes(attempt))
    .map(([, , speech, meant]) => ({ speech, meant, got: IDENTITY_TYPES[type].read({ ...asked, speech }) }));
  const isRight = ({ got, meant }) => plain(got) === plain(meant);
  report(`${title}: right`, answers, isRight, right);
  report(`${title}: wrong`, answers, (answer) => answer.got !== undefined && !isRight(answer), wrong);
  for (const { speech, meant, got } of flags.misses === kind
    ? answers.filter((answer) => !isRight(answer))
    : [])
    console.log(`  ${speech} → ${got ?? 'no match'}, not ${meant}`);
}
