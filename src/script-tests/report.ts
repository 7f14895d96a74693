import { type Coverage, percentOf } from './coverage.js';
import type { Failure } from './play.js';

export interface Verdict {
  readonly file: string;
  readonly name: string;
  readonly line?: number;
  readonly failure?: Failure;
}

/** The tests of one script. */
export interface Suite {
  readonly script: string;
  readonly tests: readonly Verdict[];
  /** Absent when the script does not compile. */
  readonly coverage?: Coverage;
}

const MOST_LISTED = 50;

/** Heard text comes from data files too, and must drive no terminal and break no XML. */
const printable = (text: string): string =>
  text.replaceAll('\t', ' ').replace(/(?!\n)[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '');

/** Places in a script, one a line. */
export function formatPlaces(places: readonly { file: string; line: number; label: string }[]): string[] {
  const lines = places
    .slice(0, MOST_LISTED)
    .map(({ file, line, label }) => printable(`    ${file}:${line} ${label}`));
  return places.length > MOST_LISTED
    ? [...lines, `    and ${places.length - MOST_LISTED} more: --json has all`]
    : lines;
}

function formatFailure(file: string, { message, line, expected, heard, script }: Failure): string {
  const lines = [
    line === undefined ? message : `${file}:${line} ${message}`,
    expected && `expected: ${expected}`,
    heard && `heard:    ${heard}`,
    script && `script:   ${script.file}:${script.line}`,
  ];
  return printable(lines.filter(Boolean).join('\n'));
}

export function formatSuite({ script, tests, coverage }: Suite): string {
  const lines = tests.flatMap(({ file, name, failure }) => [
    printable(`  ${failure ? 'FAIL' : 'ok  '} ${name}`),
    ...(failure ? [formatFailure(file, failure).replace(/^(?=.)/gm, '       ')] : []),
  ]);
  if (!tests.length) lines.push('  no tests');
  else if (coverage) {
    const { reached, total, missed } = coverage;
    const rest = missed.length ? '. No test reached:' : '';
    lines.push(
      `  ${reached} of ${total} prompts and responses (${percentOf(coverage)}%)${rest}`,
      ...formatPlaces(missed),
    );
  }
  return [script, ...lines].join('\n');
}

const xml = (text: string): string =>
  printable(text).replace(/[<>&"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

const counts = (tests: readonly Verdict[]): string =>
  `tests="${tests.length}" failures="${tests.filter(({ failure }) => failure).length}"`;

function testCase({ file, name, line = 1, failure }: Verdict): string {
  const open = `    <testcase name="${xml(name)}" classname="${xml(file)}" file="${xml(file)}" line="${line}"`;
  if (!failure) return `${open}/>`;
  const message = xml(failure.message.split('\n', 1)[0] ?? '');
  return `${open}>\n      <failure message="${message}">${xml(formatFailure(file, failure))}</failure>\n    </testcase>`;
}

export function junitOf(suites: readonly Suite[]): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="wordscript" ${counts(suites.flatMap(({ tests }) => tests))}>`,
    ...suites.flatMap(({ script, tests }) => [
      `  <testsuite name="${xml(script)}" ${counts(tests)}>`,
      ...tests.map(testCase),
      '  </testsuite>',
    ]),
    '</testsuites>\n',
  ].join('\n');
}
