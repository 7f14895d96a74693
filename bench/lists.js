// Choosing a name from a directory, and finding a row in a table.
// Usage: node bench/lists.js [--misses]
// Accuracy is on what a recogniser wrote for EVI's callers as they said a name, with all of its names as the directory.
import { join } from 'node:path';
import { createWordscriptEngine } from '../dist/index.js';
import { report, rowsOf } from './support/answer-data.js';
import { folder, machine, median } from './support/processes.js';

const engine = createWordscriptEngine();
const load = (script, names) =>
  engine.load(
    join(
      folder({ 'main.ws': `[[import staff.csv]] ${script}`, 'staff.csv': `Name\n${names.join('\n')}` }),
      'main.ws',
    ),
  );
const DIRECTORY =
  '[[prompt Who? [[choose person in staff [[label [[$ person.name]] ]] [[outcome [[$ person.name]] ]] ]] ]]';

/** The turn that an answer to the first question gives, and the milliseconds that it took. */
async function answer(flow, speech) {
  const conversation = engine.start(flow);
  await conversation.next();
  const start = performance.now();
  return { ...(await conversation.next({ speech })), ms: performance.now() - start };
}

let seed = 1;
const random = (list) => {
  seed = (seed * 48271) % 2147483647;
  return list[seed % list.length];
};
const syllable = () =>
  random([...'bdfghjklmnprstvw']) + random([...'aeiou']) + random(['', '', 'n', 'r', 'l', 's']);
const words = (count, length) =>
  Array.from({ length: count }, () => Array.from({ length }, syllable).join(''));
const [first, last] = [words(800, 2), words(4000, 3)];
const madeUp = (count) => [
  ...new Set(Array.from({ length: count }, () => `${random(first)} ${random(last)}`)),
];

console.log(machine());
const asking = (body) => `[[prompt Who? [[collect name text]] ]] ${body}`;
let baseline;
for (const [title, script, count, said] of [
  ['a prompt that takes any text', asking(''), 10, (name) => name],
  ['choose among 10 names', DIRECTORY, 10, (name) => `can I speak to ${name} please`],
  ['choose among 10,000 names', DIRECTORY, 10_000, (name) => `can I speak to ${name} please`],
  ['the same, misheard', DIRECTORY, 10_000, (name) => name.replace(/[aeiou](?=[^aeiou]*$)/, 'y')],
  ['find among 300,000 rows', asking('[[find row in staff where row.name = name]]'), 300_000, (name) => name],
]) {
  const names = madeUp(count);
  const flow = await load(script, names);
  const times = [];
  for (let round = 0; round < 2000; round++) times.push((await answer(flow, said(random(names)))).ms);
  baseline ??= median(times);
  console.log(
    `${title.padEnd(36)}${median(times).toFixed(3)} ms a turn, ${(median(times) / baseline).toFixed(1)}×`,
  );
}

const rows = rowsOf('evi.tsv').filter(([kind, attempt]) => kind === 'name' && attempt !== '3');
const names = [...new Set(rows.map(([, , , meant]) => meant))];
const flow = await load(DIRECTORY, names);
const answers = [];
for (const [, , speech, meant] of rows) answers.push({ speech, meant, ...(await answer(flow, speech)) });
const isWrong = ({ outcome, meant }) => outcome !== undefined && outcome !== meant;
console.log(`\nA directory of ${names.length} names`);
report('taken at once', answers, ({ outcome, meant }) => outcome === meant);
report('offered in a follow-up', answers, ({ text, meant }) => text.includes(meant));
report('wrong', answers, isWrong);
if (process.argv.includes('--misses'))
  for (const { speech, meant, outcome } of answers.filter(isWrong))
    console.log(`  ${speech} → ${outcome}, not ${meant}`);
