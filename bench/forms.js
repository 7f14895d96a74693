// How many values a form takes from the Restaurants-8k sentences that hold two or more.
// Usage: node bench/forms.js [--half even|odd] [--misses]
// The rules were written with the even rows in view, so the odd ones are the fair test.
import { existsSync, readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { createWordscriptEngine } from '../dist/index.js';
import { labelValue, NOW, sameValue } from './support/restaurant-labels.js';

const { values: flags } = parseArgs({
  options: { half: { type: 'string', default: 'odd' }, misses: { type: 'boolean' } },
});
const file = new URL('../../shared/data/answers/restaurant8k.jsonl', import.meta.url);
if (!existsSync(file)) {
  console.log('../shared/data/answers/restaurant8k.jsonl is absent, so there is nothing to measure.');
  process.exit(0);
}

const PROMPTS = {
  people: '[[prompt For how many people? [[collect people number [[@ unit: people, guests, of us]] ]] ]]',
  date: '[[prompt On which day? [[collect date date]] ]]',
  time: '[[prompt At what time? [[collect time time]] ]]',
  name: '[[prompt In what name? [[collect name name]] ]]',
};
const engine = createWordscriptEngine();
const flows = new Map();

/** The variables after one sentence. The form begins with the question that the caller had been asked. */
async function hear(speech, slots, asked) {
  const script = `[[form ${[...new Set([asked ?? slots[0], ...slots])].map((slot) => PROMPTS[slot]).join(' ')} ]]`;
  if (!flows.has(script)) flows.set(script, await engine.compile(script));
  const conversation = engine.start(flows.get(script), { now: () => NOW });
  await conversation.next();
  return (await conversation.next({ speech })).variables;
}

const rows = readFileSync(file, 'utf8')
  .trim()
  .split('\n')
  .filter((_, index) => (index % 2 === 0) === (flags.half === 'even'))
  .map((line) => JSON.parse(line))
  .map(({ said, asked, spans: { first_name: first, last_name: last, ...spans } }) => ({
    said,
    asked: asked.map((slot) => slot.replace(/.*_/, '')),
    spans: { ...spans, ...((first || last) && { name: [first, last].filter(Boolean).join(' ') }) },
  }));

for (const slots of [
  ['people', 'date', 'time'],
  ['people', 'date', 'time', 'name'],
]) {
  const counts = { sentences: 0, values: 0, right: 0, wrong: 0, unlabelled: 0 };
  for (const { said, asked, spans } of rows) {
    if (slots.filter((slot) => spans[slot]).length < 2) continue;
    counts.sentences++;
    const variables = await hear(
      said,
      slots,
      slots.find((slot) => asked.includes(slot)),
    );
    for (const slot of slots) {
      const [span, got] = [spans[slot], variables[slot]];
      // A value with no label, or whose label cannot be worked out, counts as wrong.
      const right = span && got !== '' && sameValue(slot, labelValue(slot, span), got);
      if (span) counts.values++;
      if (right) counts.right++;
      else if (got !== '') counts.wrong++;
      if (!span && got !== '') counts.unlabelled++;
      if (flags.misses && slots.length === 4 && !right && (span || got !== ''))
        console.log(`  ${slot} "${span ?? ''}" read as "${got}": ${said}`);
    }
  }
  const share = (count) => `${((100 * count) / counts.values).toFixed(1)}%`;
  console.log(
    `${slots.join(', ')}: ${counts.values} values in ${counts.sentences} sentences, ${share(counts.right)} right, ${share(counts.wrong)} wrong (${counts.unlabelled} of those ${counts.wrong} have no label)`,
  );
}
console.log('goal: at least 85% right, at most 3% wrong');
