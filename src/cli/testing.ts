import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { compile, type Origin } from '../compiler/compile.js';
import type { Registry } from '../contracts/registry.js';
import type { CallEvent } from '../contracts/turn.js';
import { UserError } from '../contracts/user-error.js';
import { Runnable } from '../conversation/runnable.js';
import { locate } from '../files/locate.js';
import { filesUnder, isFolder } from '../files/scripts.js';
import { ScriptError } from '../language/diagnostic.js';
import { coverageOf, percentOf } from '../script-tests/coverage.js';
import { saveGenerated, scriptOf } from '../script-tests/files.js';
import { type Generated, generate } from '../script-tests/generate/index.js';
import { parseTranscript } from '../script-tests/parse.js';
import { rehearse } from '../script-tests/rehearse.js';
import { formatPlaces, formatSuite, junitOf, type Suite, type Verdict } from '../script-tests/report.js';
import { plural, printJson } from './options.js';
import { writeOutput } from './output-file.js';
import { originsOf, registryFor } from './project.js';

export interface TestOptions {
  readonly generate?: boolean;
  readonly minCoverage?: number;
  readonly junit?: string;
  readonly json?: boolean;
}

interface Subject {
  readonly origin: Origin;
  readonly files: Set<string>;
}

type Outcome = Suite & { readonly generated?: Omit<Generated, 'text'> & { readonly file: string } };

const TEST_FILE = /\.test$/i;

/** The scripts that the arguments mean, each with its files of tests. */
function subjectsOf(paths: readonly string[]): Subject[] {
  const subjects = new Map<string, Subject>();
  const subject = (origin: Origin): Subject => {
    const key = resolve(origin.root, origin.path);
    const found = subjects.get(key) ?? { origin, files: new Set() };
    subjects.set(key, found);
    return found;
  };
  const add = (file: string): void => {
    if (!existsSync(file)) throw new UserError(`There is no file "${file}".`);
    const script = scriptOf(file);
    if (!script || !existsSync(script)) {
      const mend = 'NAME.test goes beside NAME.ws, or starts with a line like "Script: flows/menu.ws".';
      throw new UserError(`${file} has no script${script ? ` at ${script}` : ''}. ${mend}`);
    }
    subject(locate(script)).files.add(join(file));
  };
  for (const path of paths) {
    if (TEST_FILE.test(path) && !isFolder(path)) {
      add(path);
      continue;
    }
    const found = originsOf([path]).map(subject);
    if (isFolder(path)) {
      filesUnder(isFolder(join(path, 'flows')) ? join(path, 'flows') : path, TEST_FILE).forEach(add);
      continue;
    }
    for (const { origin, files } of found) {
      const script = join(origin.root, origin.path);
      const beside = readdirSync(dirname(script)).map((name) => join(dirname(script), name));
      for (const file of beside.sort())
        if (TEST_FILE.test(file) && !isFolder(file) && scriptOf(file) === script) files.add(file);
    }
  }
  return [...subjects.values()];
}

/** A script or a transcript that cannot be read is a failed test, so that CI shows it and the rest still run. */
function refused(file: string, error: unknown): Verdict {
  if (!(error instanceof ScriptError)) throw error;
  return { file, name: `${file} has errors`, failure: { message: error.message } };
}

async function testScript(
  { origin, files }: Subject,
  registry: Registry,
  options: TestOptions,
): Promise<Outcome> {
  const script = join(origin.root, origin.path);
  let flow: Runnable;
  try {
    flow = await Runnable.from((await compile(registry, origin)).definition, registry);
  } catch (error) {
    return { script, tests: [refused(script, error)] };
  }
  let generated: Outcome['generated'];
  if (options.generate) {
    const { text, ...facts } = await generate(flow);
    generated = { file: saveGenerated(script, text), ...facts };
    files.add(generated.file);
  }
  const tests: Verdict[] = [];
  const calls: (readonly CallEvent[])[] = [];
  for (const file of files) {
    try {
      for (const test of parseTranscript(readFileSync(file), file, flow.registry.handover).tests) {
        const { events, failure } = await rehearse(flow, test);
        tests.push({ file, name: test.name, line: test.line, failure });
        calls.push(events.filter(({ type }) => type === 'ask' || type === 'match'));
      }
    } catch (error) {
      tests.push(refused(file, error));
    }
  }
  return { script, tests, coverage: coverageOf(flow.definition, calls.flat()), generated };
}

function print(outcome: Outcome): void {
  console.log(formatSuite(outcome));
  if (outcome.generated) {
    const { file, tests, covered, transitions, unreached, stopped } = outcome.generated;
    const rest = stopped ? ' The search was cut short. Not reached:' : ' No input that was tried reaches:';
    const wrote = `  Wrote ${plural(tests, 'test')} to ${file}, for ${covered} of ${transitions} transitions.`;
    console.log([wrote + (unreached.length ? rest : ''), ...formatPlaces(unreached)].join('\n'));
  }
  console.log();
}

/** The work of `wordscript test`. */
export async function runTests(paths: readonly string[], options: TestOptions): Promise<void> {
  const subjects = subjectsOf(paths);
  if (!subjects.length) throw new UserError(`There are no scripts (.ws) in ${paths.join(', ')}.`);
  const registries = new Map<string, Registry>();
  const scripts: Outcome[] = [];
  for (const subject of subjects) {
    const { root } = subject.origin;
    const registry = registries.get(root) ?? (await registryFor(root));
    registries.set(root, registry);
    const outcome = await testScript(subject, registry, options);
    scripts.push(outcome);
    if (!options.json) print(outcome);
  }

  const tests = scripts.flatMap(({ tests }) => tests);
  const failed = tests.filter(({ failure }) => failure).length;
  const sum = (key: 'reached' | 'total'): number =>
    scripts.reduce((count, { coverage }) => count + (coverage?.[key] ?? 0), 0);
  const coverage = percentOf({ reached: sum('reached'), total: sum('total') });
  const { junit, minCoverage = 0 } = options;
  const shortfall =
    coverage < minCoverage && `Coverage is ${coverage}%, below the ${minCoverage}% that is asked for.`;
  if (junit) {
    const verdict = shortfall && {
      file: 'coverage',
      name: '--min-coverage',
      failure: { message: shortfall },
    };
    writeOutput(junit, junitOf(verdict ? [...scripts, { script: 'coverage', tests: [verdict] }] : scripts));
  }
  if (options.json) printJson({ passed: tests.length - failed, failed, coverage, scripts });
  else console.log(`${tests.length - failed} passed, ${failed} failed. Coverage: ${coverage}%.`);
  if (!tests.length)
    throw new UserError(
      'There are no tests. Write NAME.test beside NAME.ws, or run: wordscript test --generate',
    );
  if (shortfall) throw new UserError(shortfall);
  if (failed) process.exitCode = 1;
}
