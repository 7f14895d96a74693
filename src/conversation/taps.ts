import { Budget, isPromise, LATE } from '../contracts/deadline.js';
import { TAP_BUDGET } from '../contracts/hook.js';
import type { Question, Utterance } from '../contracts/hooks.js';
import { type Logger, messageOf } from '../contracts/logger.js';
import type { Registry } from '../contracts/registry.js';
import type { CallEvent, CallInfo, Input, Prompt } from '../contracts/turn.js';
import type { Runnable } from './runnable.js';
import { maskedText, unmasked } from './secrets.js';
import type { Line } from './speech/output.js';

export function questionOf(
  flow: Runnable,
  call: CallInfo,
  state: string,
  prompt: Prompt,
  text: string,
): Question {
  const { file, line } = flow.meta(state).at;
  return { ...prompt, text, call: call.id, flow: flow.name, state, file, line };
}

/** Lets the `willSpeak` taps reword the lines. */
export async function reviseSpeech(
  flow: Runnable,
  call: CallInfo,
  lines: readonly Line[],
  budget: Budget,
): Promise<void> {
  for (const line of lines) {
    const { cue, state, site } = line;
    if (cue.type !== 'speech') continue;
    const [text, spoken] = [maskedText(cue.runs), maskedText(cue.runs, 'spoken')];
    const utterance = {
      text,
      spoken,
      call: call.id,
      flow: flow.name,
      state,
      file: site.at.file,
      line: site.at.line,
    };
    const revised = await flow.registry.hooks.speech.willSpeak.revise(utterance, budget);
    const respoken = typeof revised.spoken === 'string' && revised.spoken !== spoken;
    if (respoken && !cue.runs.some((run) => run.secret)) {
      line.cue = { ...cue, runs: [{ text: revised.text, spoken: revised.spoken, value: true }] };
    } else if (revised.text !== text) line.cue = { ...cue, runs: unmasked(revised.text, cue.runs) };
  }
}

/** Lets the `willAsk` taps change the message, and how the prompt listens. */
export async function reviseQuestion(
  flow: Runnable,
  question: Question,
  message: readonly Line[],
  budget: Budget,
): Promise<Partial<Prompt>> {
  const { text } = question;
  const revised = await flow.registry.hooks.prompt.willAsk.revise(question, budget);
  if (revised.text !== text) {
    const speech = message.flatMap((line) => (line.cue.type === 'speech' ? [{ line, cue: line.cue }] : []));
    const runs = unmasked(
      revised.text,
      speech.flatMap(({ cue }) => cue.runs),
    );
    for (const [index, { line, cue }] of speech.entries()) line.cue = { ...cue, runs: index ? [] : runs };
  }
  return {
    ...(revised.timeout > 0 && revised.timeout <= 600_000 && { timeout: revised.timeout }),
    ...(['speech', 'keys', 'both'].includes(revised.input) && { input: revised.input }),
    bargein: revised.bargein !== false,
  };
}

/** The first reply that an `interact` source gives. One that rewords an answer has the taps' budget. */
export async function askSources(
  flow: Runnable,
  question: Question,
  heard?: Input,
): Promise<Input | undefined> {
  const budget = new Budget(TAP_BUDGET);
  for (const [name, source] of flow.registry.interact) {
    try {
      const asked = Promise.resolve(source(question, heard));
      const reply = await (heard ? budget.spend(asked) : asked);
      if (reply === LATE) throw new Error('it took too long');
      if (reply && typeof reply === 'object') return reply;
    } catch (error) {
      flow.registry.logger.error(
        { call: question.call },
        `The reply source "${name}" failed: ${messageOf(error)}`,
      );
    }
  }
  return undefined;
}

function sendTo(outputs: Registry['speech'], utterance: Utterance, logger: Logger): void {
  for (const [name, output] of outputs) {
    const complain = (error: unknown): void =>
      logger.error(
        { call: utterance.call, flow: utterance.flow },
        `The output "${name}" failed: ${messageOf(error)}`,
      );
    try {
      const result = output(utterance);
      if (isPromise(result)) result.then(undefined, complain);
    } catch (error) {
      complain(error);
    }
  }
}

/** Tells the `did…` taps and the outputs what a step did. None of them is waited for. */
export function announce(
  { registry, name: flow }: Runnable,
  info: CallInfo,
  events: readonly CallEvent[],
): void {
  const { hooks, speech, print, logger } = registry;
  const call = info.id;
  // Spreading an event costs many times what a literal does, so the frequent ones are written out.
  for (const event of events) {
    const { state, file, line } = event;
    if (event.type === 'speech') {
      if (!hooks.speech.didSpeak.tapped && !speech.size && !print.size) continue;
      const { text, spoken = text } = event;
      const utterance = { call, flow, text, spoken, state, file, line };
      hooks.speech.didSpeak.notify(utterance);
      if (speech.size) sendTo(speech, { ...utterance, text: spoken }, logger);
      if (print.size) sendTo(print, utterance, logger);
    } else if (event.type === 'transition') {
      if (hooks.call.didTransition.tapped)
        hooks.call.didTransition.notify({ call, flow, ...event, from: state });
    } else if (event.type === 'heard') {
      if (!hooks.speech.didHear.tapped) continue;
      const { type, speech, keys, confidence } = event;
      hooks.speech.didHear.notify({
        call,
        flow,
        type,
        state,
        file,
        line,
        speech,
        keys,
        confidence,
        text: heardText(event),
      });
    } else if (event.type === 'match') {
      if (!hooks.prompt.didMatch.tapped) continue;
      const { type, value, by, score, confidence, meant } = event;
      hooks.prompt.didMatch.notify({
        call,
        flow,
        type,
        state,
        file,
        line,
        event: event.event,
        value,
        by,
        score,
        confidence,
        meant,
      });
    } else if (event.type === 'nomatch')
      hooks.prompt.noMatch.notify({ call, flow, ...event, text: heardText(event) });
    else if (event.type === 'noinput') hooks.prompt.noInput.notify({ call, flow, ...event });
    else if (event.type === 'start' && hooks.call.didStart.tapped) {
      const { medium, direction, from, to } = info;
      hooks.call.didStart.notify({ call, flow, ...event, medium, direction, from, to });
    } else if (event.type === 'end' && hooks.call.didEnd.tapped)
      hooks.call.didEnd.notify({ call, flow, ...event });
  }
}

const heardText = ({ speech, keys }: Input): string => speech ?? keys ?? '';
