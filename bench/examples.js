// How well menus with `examples` route the CLINC150 sentences, and how long learning and matching take.
// Usage: node bench/examples.js [--tuning] [--choices 15] [--examples 10] [--misses]
// The figures are for the sentences that were held back while the classifier was tuned: every second caller,
// and every second off-topic sentence. --tuning measures the rest instead.
import { parseArgs } from 'node:util';
import { createJiti } from 'jiti';
import { report, rowsOf } from './support/answer-data.js';

const { values: flags } = parseArgs({
  options: {
    tuning: { type: 'boolean', default: false },
    choices: { type: 'string', default: '15' },
    examples: { type: 'string', default: '10' },
    misses: { type: 'boolean' },
  },
});
const { prepare } = await createJiti(import.meta.url).import(
  '../src/conversation/understanding/understand.ts',
);
const setting = { language: 'en-US', now: 0 };

/** Milliseconds of processor time, which other work on the machine does not add to. */
const busy = () => (process.cpuUsage().user + process.cpuUsage().system) / 1000;

function timings() {
  let seed = 1;
  const random = (below) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % below;
  };
  const words = Array.from({ length: 1500 }, () =>
    Array.from({ length: 4 + random(6) }, () => String.fromCharCode(97 + random(26))).join(''),
  );
  const sentence = (choice) =>
    `can I ${words[choice * 6 + random(6)]} the ${words[choice * 6 + random(6)]} of my ${words[random(1500)]} ${words[random(1500)]} for ${words[random(1500)]}`;
  const options = Array.from({ length: 50 }, (_, choice) => ({
    keys: [],
    phrases: [`topic ${words[1499 - choice]}`],
    examples: Array.from({ length: 20 }, () => sentence(choice)),
  }));
  let start = busy();
  const read = prepare({ options }, 'en-US');
  console.log(`learning 50 choices of 20 examples: ${(busy() - start).toFixed(0)} ms  goal: under 1000`);
  const answers = Array.from({ length: 1000 }, (_, i) => sentence(i % 50));
  start = busy();
  for (const speech of answers) read({ speech }, setting);
  console.log(`one answer among them: ${((busy() - start) / 1000).toFixed(2)} ms  goal: under 2`);
}
timings();

const inPart = (list) => list.filter((_, i) => i % 2 === (flags.tuning ? 0 : 1));
const offTopic = inPart(rowsOf('clinc150.tsv').flatMap(([label, said]) => (label === 'oos' ? said : [])));
const menus = {};
for (const [menu, choice, use, said] of rowsOf('clinc150-menus.tsv')) {
  menus[menu] ??= {};
  menus[menu][choice] ??= { example: [], caller: [] };
  menus[menu][choice][use].push(said);
}

const callers = [];
const strangers = [];
for (const all of Object.values(menus)) {
  // Fewer choices cut each menu into several.
  for (const rest = Object.entries(all); rest.length; ) {
    const choices = rest.splice(0, Number(flags.choices));
    const options = choices.map(([name, { example }]) => ({
      keys: [],
      phrases: [name.replaceAll('_', ' ')],
      examples: example.slice(0, Number(flags.examples)),
    }));
    const read = prepare({ options }, 'en-US');
    const answer = (speech, meant) => {
      const { kind, index, score } = read({ speech }, setting);
      return { speech, meant, kind, score, got: choices[index]?.[0] };
    };
    for (const [name, { caller }] of choices)
      callers.push(...inPart(caller).map((speech) => answer(speech, name)));
    strangers.push(...offTopic.map((speech) => answer(speech)));
  }
}

const isRight = ({ got, meant }) => got === meant;
const isTaken = ({ kind }) => kind === 'option';
report('right at once', callers, (row) => isTaken(row) && isRight(row), 'at least 75%');
report('right with one "Did you mean"', callers, isRight, 'at least 85%');
report('wrong', callers, (row) => isTaken(row) && !isRight(row), 'at most 4%');
report('off-topic talk taken', strangers, isTaken, 'at most 3%');
report('off-topic talk asked "Did you mean"', strangers, ({ kind }) => kind === 'unsure');
for (const { speech, meant = 'off topic', kind, score = '', got = '' } of flags.misses
  ? [...callers, ...strangers]
  : []) {
  if ((kind === 'option') !== (got === meant) || (meant !== 'off topic' && got !== meant))
    console.log(`  ${meant}: ${kind} ${got} ${score}: ${speech}`);
}
