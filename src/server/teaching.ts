// From a report back to the script: what would happen if an answer became an example of a response.

import { setImmediate as breathe } from 'node:timers/promises';
import type { Option, PromptWait } from '../contracts/definition.js';
import { UserError } from '../contracts/user-error.js';
import { Runnable } from '../conversation/runnable.js';
import { MASK } from '../conversation/secrets.js';
import type { Analysis } from '../editor/analysis.js';
import { holderAt, withExample } from '../editor/examples.js';
import type { Workspace } from '../editor/workspace.js';
import { answersAt, type StoredAnswer } from '../reports/answers.js';
import type { Taken, Teaching, Trial } from './api/editor-shapes.js';
import { NotFound } from './api/errors.js';
import type { Core } from './core.js';
import { readScript } from './script-files.js';

export interface Lesson {
  readonly flow: string;
  readonly state: string;
  readonly sentence: string;
  /** That of the response to teach. */
  readonly event?: string;
}

const labelOf = ({ phrases, keys }: Option): string => phrases[0] ?? `key ${keys[0]}`;
const errorIn = ({ diagnostics }: Analysis): string | undefined =>
  diagnostics.find(({ severity }) => severity === 'error')?.message;

async function taken(
  flow: Runnable,
  state: string,
  speech: string,
  language: string | undefined,
): Promise<Taken> {
  const { wait, scope = 0 } = flow.meta(state);
  const { timezone } = flow.definition.meta.scopes[scope] ?? {};
  const read = await flow.reader(state, language);
  const understood = read(
    { speech },
    { language: flow.prompt(state, language).language, timezone, now: Date.now() },
  );
  const option = 'index' in understood ? (wait as PromptWait).options[understood.index] : undefined;
  const label = option ? labelOf(option) : 'value' in understood ? String(understood.value) : undefined;
  return { kind: understood.kind, label };
}

/** A turn does not record its language. An answer that was understood is read in the first that understands it. */
async function languageOf(
  flow: Runnable,
  state: string,
  { text, missed }: StoredAnswer,
): Promise<string | undefined> {
  const others = missed ? [] : Object.keys(flow.definition.meta.catalogues);
  for (const language of others.length ? [undefined, ...others] : [])
    if ((await taken(flow, state, text, language)).kind !== 'nomatch') return language;
  return undefined;
}

async function compared(
  now: Runnable,
  next: Runnable,
  state: string,
  stored: StoredAnswer[],
): Promise<Trial['answers']> {
  const answers: Trial['answers'][number][] = [];
  for (const answer of stored) {
    const { text, count } = answer;
    const language = await languageOf(now, state, answer);
    const [before, after] = [
      await taken(now, state, text, language),
      await taken(next, state, text, language),
    ];
    const same = before.kind === after.kind && before.label === after.label;
    answers.push({ text, count, now: before, ...(!same && { after }) });
    // Calls in progress share this thread.
    await breathe();
  }
  return answers.sort((a, b) => Number(Boolean(b.after)) - Number(Boolean(a.after)));
}

export async function teach({ folder, store }: Core, saved: Workspace, lesson: Lesson): Promise<Teaching> {
  const { flow, state, sentence, event } = lesson;
  const watched = folder.scripts.get(flow);
  if (!watched) throw new NotFound(`The server has no flow "${flow}".`);
  const main = saved.fileAt(saved.pathOf(watched.file));
  const current = await saved.analysis(main);
  if (errorIn(current) || !current.definition) throw new UserError(`Mend the errors in ${main} first.`);
  const wait = Object.hasOwn(current.definition.states, state)
    ? current.definition.states[state]?.meta.wait
    : undefined;
  if (wait?.kind !== 'prompt') throw new NotFound('That prompt is no longer in the script.');

  // The yes and no of a confirmation both have the place of the response that they confirm, and are not its own.
  const isAlone = ({ at }: Option): boolean => wait.options.filter((other) => other.at === at).length === 1;
  const options = wait.options.filter((option) => isAlone(option) && holderAt(saved, option.at));
  const choices = options.map((option) => ({
    event: option.event,
    label: labelOf(option),
    keyword: Boolean(option.keyword),
  }));
  if (event === undefined) return { choices };
  const option = options.find((each) => each.event === event);
  if (!option) throw new NotFound('That response is no longer in the script.');
  if (!/[\p{L}\p{N}]/u.test(sentence) || sentence.includes(MASK))
    throw new UserError('An example needs words, and cannot hold a secret answer.');

  const script = readScript(folder.root, option.at.file);
  const before = saved.with([[script.file, script.text]]);
  const holder = holderAt(before, option.at);
  if (!holder) throw new UserError(`${script.file} has just changed. Try again.`);
  const text = withExample(before, holder, sentence);
  const next = await saved.with([[script.file, text]]).analysis(main);
  if (errorIn(next) || !next.definition?.states[state])
    throw new UserError(`That cannot be an example. ${errorIn(next) ?? ''}`);

  const stored = (await answersAt(store, flow, state)).filter((answer) => !answer.text.includes(MASK));
  if (!stored.some((answer) => answer.text === sentence))
    stored.unshift({ text: sentence, count: 0, missed: true });
  const answers = await compared(
    await Runnable.from(current.definition, saved.registry),
    await Runnable.from(next.definition, saved.registry),
    state,
    stored,
  );
  // A message may name lines, which the example has moved.
  const gistOf = ({ message }: { message: string }): string => message.replace(/\d+/g, '');
  const known = new Set(current.diagnostics.map(gistOf));
  const warnings = next.diagnostics.filter((each) => !known.has(gistOf(each))).map(({ message }) => message);
  return { choices, trial: { script: { ...script, text }, answers, warnings } };
}
