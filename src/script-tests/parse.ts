import type { Handovers } from '../contracts/handover.js';
import { cleanText, decodeText } from '../language/decode.js';
import { type Diagnostic, ScriptError } from '../language/diagnostic.js';
import { didYouMean } from '../language/suggest.js';
import { readClock } from './clock.js';
import { hasWords } from './match.js';
import { readResult } from './results.js';
import { EFFECTS, isIdleClock, type Setup, type Step, type Test, type Transcript } from './transcript.js';
import { readPairs, recordOf, unquoted } from './values.js';

const LARGEST = 10_000_000;
const MOST_REPORTED = 20;
const SETTINGS = ['clock', 'from', 'to', 'medium', 'start', 'given'];
const STEPS = [
  'hear',
  'never hear',
  'say',
  'press',
  'silence',
  'hang up',
  'texted',
  'whisper',
  'outcome',
  'variable',
  'end',
];
const WORDS = ['test', 'script', ...STEPS, ...SETTINGS];
const SYNONYMS = new Map([
  ['not hear', 'never hear'],
  ['hangup', 'hang up'],
  ['line', 'hear'],
  ['caller', 'say'],
  ['keys', 'press'],
]);

/** The tag that each word stands for at the start of a result's line. */
type ResultWords = ReadonlyMap<string, string>;

/** A handover that is named like another kind of line can only be written after "Result". */
function resultWords(handovers: Handovers): ResultWords {
  const words = [...handovers].flatMap(([tag, { label = tag }]) =>
    [tag, label].map((word) => [word.toLowerCase(), tag] as const),
  );
  const others = [...EFFECTS, 'result'].map((tag) => [tag, tag] as const);
  return new Map([...words.filter(([word]) => !WORDS.includes(word) && !SYNONYMS.has(word)), ...others]);
}

interface Line {
  readonly line: number;
  readonly source: string;
  text: string;
}

/** A line's first word, the name that a result may have after it, and what follows the colon. */
function split(text: string, results: ResultWords): { word: string; name: string; rest: string } {
  // A target such as sip:desk@example.org has a colon of its own.
  const colon = text.search(/(?<!\b(?:sips?|client)):|:(?=\s)/i);
  const head = (colon < 0 ? text.replace(/\.$/, '') : text.slice(0, colon)).trim().replace(/\s+/g, ' ');
  const rest = colon < 0 ? '' : text.slice(colon + 1).trim();
  const [first = '', ...others] = head.split(' ');
  if (results.has(first.toLowerCase())) return { word: first.toLowerCase(), name: others.join(' '), rest };
  return { word: SYNONYMS.get(head.toLowerCase()) ?? head.toLowerCase(), name: '', rest };
}

/** The lines that mean something. One that is indented under another, with no word of its own, continues it. */
function linesOf(text: string, results: ResultWords): Line[] {
  const lines: Line[] = [];
  let open: Line | undefined;
  for (const [index, source] of text.split('\n').entries()) {
    const text = source.trim();
    if (!text || text.startsWith('#')) continue;
    const { word } = split(text, results);
    const own = WORDS.includes(word) || (results.has(word) && text.includes(':'));
    if (open && ((!own && source.search(/\S/) > open.source.search(/\S/)) || /^[\]}]$/.test(text))) {
      open.text += ` ${text}`;
      continue;
    }
    const line = { line: index + 1, source, text };
    lines.push(line);
    open = word === 'test' || !/:/.test(text) ? undefined : line;
  }
  return lines;
}

function pairsIn(word: string, text: string): NonNullable<ReturnType<typeof readPairs>> {
  const pairs = readPairs(text);
  if (!pairs) throw new Error(`Write it like "${word}: name = value".`);
  return pairs;
}

function readSetting(setup: Setup, word: string, text: string): Setup {
  if (word === 'given') return { ...setup, given: recordOf(pairsIn('Given', text), setup.given) };
  if (word === 'clock' && Number.isNaN(readClock(text)))
    throw new Error(`"${text}" is not a date and time. Write it like 2027-01-12 15:30.`);
  return { ...setup, [word]: word === 'medium' ? unquoted(text).toLowerCase() : unquoted(text) };
}

function readResultStep(word: string, name: string, text: string, handovers: Handovers): Step {
  if (word === 'result' && !name) throw new Error('Name the element, like "Result payment: done".');
  const tag = word === 'result' ? name.toLowerCase() : word;
  const named = word !== 'result' && name ? { name: unquoted(name) } : {};
  return { kind: 'result', tag, ...named, input: readResult(tag, text, handovers) };
}

function readSteps(word: string, text: string): Step[] {
  switch (word) {
    case 'hear':
    case 'never hear':
    case 'texted':
    case 'whisper':
      if (!hasWords(text)) throw new Error('Give some words after the colon.');
      return [{ kind: word === 'never hear' ? 'never' : word, text }];
    case 'say':
      return [
        {
          kind: 'caller',
          input: /^\(silence\)$/i.test(text) ? { silence: true } : { speech: unquoted(text) },
        },
      ];
    case 'press': {
      const keys = unquoted(text).replace(/[\s-]/g, '');
      if (!/^[\d*#]+$/.test(keys))
        throw new Error('A phone has the keys 0-9, * and #. For words, write "Say: …".');
      return [{ kind: 'caller', input: { keys } }];
    }
    case 'silence':
    case 'hang up':
    case 'end':
      if (text) throw new Error(`Nothing follows "${word}". Put a remark on a line that starts with #.`);
      if (word === 'end') return [{ kind: 'end' }];
      return [{ kind: 'caller', input: word === 'silence' ? { silence: true } : { hangup: true } }];
    case 'outcome':
      return [{ kind: 'outcome', text: unquoted(text) }];
    default:
      return pairsIn('Variable', text).map(([name, value]) => ({ kind: 'variable', name, value }));
  }
}

function unknown(word: string, words: readonly string[]): Error {
  const meant = words.find((known) => word.startsWith(`${known} `));
  const mend = meant
    ? `Put a colon after "${meant}".`
    : didYouMean(
        word,
        words,
        'A line starts with a word such as Test:, Hear:, Say: or Press:, or with # for a remark.',
      );
  return new Error(`A test has no line like "${word.slice(0, 40)}". ${mend}`);
}

/** Reads a `.test` file, or throws a ScriptError with all that is wrong in it. */
export function parseTranscript(
  content: string | Uint8Array,
  file: string,
  handovers: Handovers,
): Transcript {
  const results = resultWords(handovers);
  const problems: Diagnostic[] = [];
  const complain = (message: string, { line = 1, source = '' }: Partial<Line> = {}): void => {
    const [column, length] = [source.search(/\S|$/) + 1, source.trim().length];
    problems.push({ id: 'bad-transcript', severity: 'error', message, file, line, column, length, source });
  };
  if (content.length > LARGEST) {
    complain('A file of tests is at most 10 MB. Split it.');
    throw new ScriptError(problems);
  }

  const tests: { name: string; line: number; setup: Setup; steps: Step[] }[] = [];
  const shared: { setup: Setup; script?: string } = { setup: {} };
  const begin = (name: string, line: number): (typeof tests)[number] => {
    const test = { name, line, setup: shared.setup, steps: [] };
    tests.push(test);
    return test;
  };
  function read({ text, line }: Line): void {
    const { word, name, rest } = split(text, results);
    const test = tests.at(-1);
    const tag = results.get(word);
    if (!tag && !WORDS.includes(word)) throw unknown(word, [...WORDS, ...results.keys()]);
    if (!rest && ['test', 'script', 'say', 'outcome', ...SETTINGS].includes(word))
      throw new Error(
        `Something must follow "${word}:".${word === 'say' ? ' For no answer, write "Silence".' : ''}`,
      );
    if (word === 'test') begin(rest, line);
    else if (word === 'script') {
      if (test) throw new Error('"Script:" goes above the first test.');
      shared.script = unquoted(rest);
    } else if (word === 'clock' && test?.steps.length) {
      test.steps.push({ kind: 'clock', text: readSetting({}, word, rest).clock ?? '', line });
    } else if (SETTINGS.includes(word)) {
      if (test?.steps.length)
        throw new Error(`"${word}:" holds for the whole call. Move it up, under "Test:".`);
      (test ?? shared).setup = readSetting((test ?? shared).setup, word, rest);
    } else {
      const steps = tag ? [readResultStep(tag, name, rest, handovers)] : readSteps(word, rest);
      (test ?? begin('The call', line)).steps.push(...steps.map((step) => ({ ...step, line })));
    }
  }

  for (const line of linesOf(
    cleanText(typeof content === 'string' ? content : decodeText(content)),
    results,
  )) {
    try {
      read(line);
    } catch (error) {
      complain((error as Error).message, line);
      if (problems.length >= MOST_REPORTED) break;
    }
  }
  for (const { line } of tests.flatMap(({ steps }) => steps.filter(isIdleClock)).slice(0, MOST_REPORTED))
    complain(
      '"Clock:" does nothing here. Move it up, under "Test:", or to just above an answer or a result.',
      { line },
    );
  const empty = ({ steps }: Test): boolean => !steps.length;
  if (!problems.length)
    for (const { name, line } of tests.filter(empty))
      complain(`The test "${name}" checks nothing. Add a line such as "Hear: Hello".`, { line });
  if (problems.length) throw new ScriptError(problems);
  return { script: shared.script, tests };
}
