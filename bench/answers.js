// How well a yes/no prompt understands the CLINC150 sentences, and how long matching takes.
// Usage: node bench/answers.js [--half even|odd] [--misses]
import { existsSync, readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { createJiti } from 'jiti';

const { values: flags } = parseArgs({ options: { half: { type: 'string' }, misses: { type: 'boolean' } } });
const { prepare } = await createJiti(import.meta.url).import(
  '../src/conversation/understanding/understand.ts',
);
const setting = { language: 'en-US', now: 0 };
const menuOf = (...lists) =>
  prepare({ options: lists.map((phrases, i) => ({ keys: [String(i + 1)], phrases })) }, 'en-US');

function microseconds(read, answers) {
  const rounds = Math.ceil(50_000 / answers.length);
  const run = () => {
    for (let i = 0; i < rounds; i++) for (const speech of answers) read({ speech }, setting);
  };
  run();
  const start = performance.now();
  run();
  return (((performance.now() - start) * 1000) / rounds / answers.length).toFixed(1);
}

const file = new URL('../../shared/data/answers/clinc150.tsv', import.meta.url);
if (existsSync(file)) {
  const read = await menuOf(['yes'], ['no']);
  const rows = readFileSync(file, 'utf8')
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .filter((_, i) => !flags.half || (i % 2 === 0) === (flags.half === 'even'))
    .map((line) => {
      const [label, speech] = line.split('\t');
      const { kind, index } = read({ speech }, setting);
      return { label, speech, got: kind === 'option' ? ['yes', 'no'][index] : kind };
    });
  const isAnswer = (name) => name === 'yes' || name === 'no';
  const figures = [
    ['yes and no right', 'at least 90%', ['yes', 'no'], ({ label, got }) => got === label],
    ['yes and no opposite', 'at most 1%', ['yes', 'no'], ({ label, got }) => isAnswer(got) && got !== label],
    ['maybe taken as an answer', 'at most 5%', ['maybe'], ({ got }) => isAnswer(got)],
    ['off topic taken as an answer', 'at most 2%', ['oos'], ({ got }) => isAnswer(got)],
    ['repeat understood', 'at least 85%', ['repeat'], ({ got }) => got === 'repeat'],
  ];
  for (const [name, goal, labels, counts] of figures) {
    const sample = rows.filter(({ label }) => labels.includes(label));
    const count = sample.filter(counts).length;
    const share = `${((100 * count) / sample.length).toFixed(1)}%`;
    console.log(
      `${name.padEnd(30)}${share.padStart(6)}  ${`${count}/${sample.length}`.padEnd(9)}goal: ${goal}`,
    );
  }
  if (flags.misses) {
    for (const { label, speech, got } of rows) {
      const wanted = label === 'maybe' || label === 'oos' ? 'nomatch' : label;
      if (got !== wanted) console.log(`  ${label} read as ${got}: ${speech}`);
    }
  }
  const sentences = rows.map(({ speech }) => speech);
  console.log(`one of these sentences: ${microseconds(read, sentences)} µs`);
} else {
  console.log('../shared/data/answers/clinc150.tsv is absent, so only the matching time is measured.');
}

const menu = await menuOf(['billing', 'my bill'], ['leak', 'burst pipe'], ['sales'], ['agent', 'operator']);
console.log(`a menu's phrase: ${microseconds(menu, ['Billing.', 'burst pipe', 'Agent'])} µs`);
const sentences = ['I have a question about my bill.', 'not billing, sales', 'option two'];
console.log(`a sentence at a menu: ${microseconds(menu, sentences)} µs`);
