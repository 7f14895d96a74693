import { MAX_STEPS } from '../compiler/limits.js';
import { Budget } from '../contracts/deadline.js';
import { TAP_BUDGET } from '../contracts/hook.js';
import type { CallEvent, Cue, End, Handover, Prompt, Run } from '../contracts/turn.js';
import { promptAt } from './choosing/offer.js';
import { HOLD } from './machine/machine.js';
import type { Snapshot } from './machine/memory.js';
import type { World } from './machine/world.js';
import { optOutKeyOf, SCREENED, wasScreened, withListener } from './outbound.js';
import type { Runnable } from './runnable.js';
import { maskedText, writtenText } from './secrets.js';
import { type Line, Output } from './speech/output.js';
import type { Answer, Effect, Step } from './taken.js';
import { questionOf, reviseQuestion, reviseSpeech } from './taps.js';
import { messagePrompt, takesTypedMessage } from './typed-message.js';

export const MAX_TURNS = 500;
/** How long the line waits for a caller who has asked for time. */
const HOLD_MS = 30_000;

/** Runs the machine on an answer, and puts what it says into words. When the caller is `gone`, nothing is said. */
export async function perform(
  flow: Runnable,
  world: World,
  before: Snapshot,
  answer: Answer,
  gone: boolean,
): Promise<Step> {
  const { call } = world;
  let output: Output;
  let snapshot: Snapshot;
  let task: Effect | Handover | undefined;
  let prompt: Prompt | undefined;
  let draft: Line[] | undefined;
  for (;;) {
    ({ output, snapshot } = move(flow, world, before, answer));
    draft = output.takeDraft();
    task = taskAt(flow, world, snapshot, output, draft);
    prompt = flow.meta(snapshot.state).wait?.kind === 'prompt' ? promptAt(flow, world, snapshot) : undefined;
    if (!world.unsettled) break;
    await world.settle();
  }

  const meta = flow.meta(snapshot.state);
  const overrun = overrunOf(snapshot, meta.kind);
  if (overrun) {
    flow.registry.logger.error({ call: call.id }, `${meta.at.file}:${meta.at.line}: ${overrun}`);
    output = new Output(flow, world, snapshot.state, answer.events);
    output.builtIn('failure', snapshot.memory, meta);
  }

  const { hooks } = flow.registry;
  const lines = gone ? [] : output.lines;
  const message = lines.slice(output.messageFrom ?? lines.length);
  if (overrun || gone) prompt = undefined;
  if (prompt && snapshot.holding) prompt = { ...prompt, timeout: Math.max(prompt.timeout, HOLD_MS) };
  // Opting out takes a key or words, whatever the prompt itself takes.
  if (prompt && prompt.input !== 'both' && optOutKeyOf(flow, call, snapshot))
    prompt = { ...prompt, input: 'both' };
  const budget = new Budget(TAP_BUDGET);
  if (prompt && hooks.prompt.willAsk.tapped) {
    const question = questionOf(
      flow,
      call,
      snapshot.state,
      prompt,
      textOf(
        message.map(({ cue }) => cue),
        maskedText,
      ),
    );
    prompt = { ...prompt, ...(await reviseQuestion(flow, question, message, budget)) };
  }
  if (hooks.speech.willSpeak.tapped) await reviseSpeech(flow, call, lines, budget);
  if (task?.kind === 'handover' && task.cues && draft && hooks.speech.willSpeak.tapped) {
    await reviseSpeech(flow, call, draft, budget);
    task = { ...task, cues: draft.map(({ cue }) => cue) };
  }

  // A caller who is being asked again may interrupt the apology too.
  const interruptible = !prompt ? [] : snapshot.memory.misses?.[snapshot.state] ? lines : message;
  for (const line of interruptible) line.cue = { ...line.cue, asking: true };
  const cues = lines
    .map(({ cue }) => cue)
    .filter((cue) => cue.type !== 'speech' || cue.runs.some((run) => run.text));
  const events = output.record.flatMap((entry) => ('cue' in entry ? (gone ? [] : eventsOf(entry)) : entry));

  if (prompt) {
    events.push({ type: 'ask', state: snapshot.state, file: meta.at.file, line: meta.at.line });
    return { snapshot, cues, wait: prompt, events };
  }
  if (overrun) return ended(flow, before, snapshot, cues, events, 'failed', overrun);
  if (task && !gone) return { snapshot, cues, wait: task, events };
  const last = ended(flow, before, snapshot, cues, events, gone ? 'hangup' : 'completed');
  if (snapshot.memory.rejected && last.wait.kind === 'end')
    return { ...last, wait: { ...last.wait, rejected: true } };
  return task ? { ...last, wait: task } : last;
}

function move(
  flow: Runnable,
  world: World,
  before: Snapshot,
  answer: Answer,
): { output: Output; snapshot: Snapshot } {
  const output = new Output(flow, world, before.state, answer.events);
  let { state, memory } = before;
  const { type } = answer.event;
  if (flow.definition.on?.[type]) memory = { ...memory, entry: type };
  if (world.call.medium === 'robocall') memory = withListener(memory, answer.events);
  if (answer.screened) {
    const organization = [world.attributes({}).organization ?? ''];
    output.builtIn('opening', memory, flow.meta(state), { organization });
  }
  const moves = flow.runner.send(state, { memory, world }, answer.event);
  for (const taken of moves) {
    output.add(taken, memory);
    ({ to: state, memory } = taken);
  }
  const waitedForCaller = flow.meta(before.state).wait?.kind === 'prompt';
  const turns = before.turns + (waitedForCaller ? 1 : 0);
  const steps = (waitedForCaller ? 0 : before.steps) + moves.length;
  return { output, snapshot: { state, memory, turns, steps, ...(type === HOLD && { holding: true }) } };
}

/** The effect or handover that the machine has stopped at, if any. */
function taskAt(
  flow: Runnable,
  world: World,
  { state, memory }: Snapshot,
  output: Output,
  lines: readonly Line[] | undefined,
): Effect | Handover | undefined {
  const meta = flow.meta(state);
  if (!meta.wait || meta.wait.kind === 'prompt') return undefined;
  const { kind, tag: name, params, spoken, options } = meta.wait;
  const args = meta.wait.args.map((template) => world.runs(memory, template, meta));
  const cues = lines?.map(({ cue }) => cue);
  const draft = cues && draftOf(cues, !spoken);
  const text = [...args, ...(draft && !spoken ? [draft] : [])].map((runs) => maskedText(runs)).join(' ');
  const typed = takesTypedMessage(flow, world, meta.wait);
  // This stands for the tone.
  if (typed) output.builtIn('typeMessage', memory, meta);
  output.record.push({ type: 'task', name, text, state, file: meta.at.file, line: meta.at.line });
  if (kind === 'effect') {
    const values = (meta.wait.values ?? []).map((each) => world.evaluate(memory, each, meta).value);
    return { ...meta.wait, kind, args, values };
  }
  return {
    kind,
    name,
    args: args.map(writtenText),
    params,
    text: draft && writtenText(draft),
    ...(spoken && { cues }),
    ...(flow.registry.handover.get(name)?.secret && { secret: true }),
    ...(options && { prompt: flow.prompt(state, memory.language) }),
    ...(typed && { prompt: messagePrompt(world.language(memory, meta)) }),
  };
}

/** The words of a text or a whisper. In a text a pause is a new line, and two leave a blank one. */
function draftOf(cues: readonly Cue[], written: boolean): Run[] {
  const runs: Run[] = [];
  let pauses = 0;
  for (const cue of cues) {
    if (cue.type === 'pause' && written) pauses++;
    if (cue.type !== 'speech') continue;
    if (runs.length) runs.push({ text: '\n'.repeat(Math.min(pauses, 2)) || ' ' });
    runs.push(...cue.runs);
    pauses = 0;
  }
  return runs;
}

function overrunOf({ turns, steps }: Snapshot, kind: string): string | undefined {
  if (steps > MAX_STEPS || (kind !== 'wait' && kind !== 'end')) {
    return `The script took ${MAX_STEPS} steps without waiting for the caller, so the call was ended.`;
  }
  return turns >= MAX_TURNS && kind !== 'end'
    ? `The call reached ${MAX_TURNS} turns, so it was ended.`
    : undefined;
}

export function ended(
  flow: Runnable,
  before: Snapshot,
  snapshot: Snapshot,
  cues: readonly Cue[],
  events: readonly CallEvent[],
  cause: End['reason'],
  detail?: string,
): Step {
  const reason = before.ended ?? cause;
  const { state } = snapshot;
  const { file, line } = flow.meta(state).at;
  // The script took its steps for a person, so its own outcome would mislead.
  const screened = !before.ended && wasScreened(snapshot.memory);
  let { memory } = snapshot;
  if (screened) memory = { ...memory, outcome: SCREENED };
  // Nobody can go back from the end, and the way back would stay in the store for good.
  if (memory.history && flow.meta(state).wait?.kind !== 'handover')
    memory = { ...memory, history: undefined };
  if (screened) events = [...events, { type: 'outcome', outcome: SCREENED, state, file, line }];
  const end: CallEvent[] = before.ended
    ? []
    : [{ type: 'end', reason, outcome: memory.outcome, detail, state, file, line }];
  return {
    snapshot: { ...snapshot, memory, ended: reason },
    cues,
    wait: { kind: 'end', reason },
    events: [...events, ...end],
  };
}

export function eventsOf({ cue, state, site: { at } }: Line): CallEvent[] {
  const where = { state, file: at.file, line: at.line };
  if (cue.type === 'audio')
    return [{ type: 'audio', text: cue.text, source: cue.url ?? cue.asset ?? '', ...where }];
  if (cue.type === 'pause') return [];
  const [text, spoken] = [maskedText(cue.runs), maskedText(cue.runs, 'spoken')];
  return text ? [{ type: 'speech', text, ...(spoken !== text && { spoken }), ...where }] : [];
}

/** Cues as they are written, with the text that stands in for audio. */
export function textOf(cues: readonly Cue[], write: (runs: readonly Run[]) => string = writtenText): string {
  return cues
    .map((cue) => (cue.type === 'speech' ? write(cue.runs) : cue.type === 'audio' ? cue.text : ''))
    .filter(Boolean)
    .join(' ');
}
