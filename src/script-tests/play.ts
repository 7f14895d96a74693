import type { Handovers } from '../contracts/handover.js';
import type { CallEvent, Handover, Input, Variables } from '../contracts/turn.js';
import { splitTargets } from '../conversation/destination.js';
import { evaluate } from '../language/evaluate.js';
import { dig, toText, type Value } from '../language/value.js';
import { find } from './match.js';
import { resultsToAdd } from './results.js';
import { EFFECTS, type Result, type ScriptLine, type Step, type Test } from './transcript.js';
import { writeValue } from './values.js';
import { writeStep } from './write.js';

/** What the player needs to know of a turn. */
export interface PlayedTurn {
  readonly text: string;
  readonly done: boolean;
  readonly handover?: Pick<Handover, 'name' | 'args' | 'text' | 'cues' | 'prompt'>;
  readonly events: readonly CallEvent[];
  readonly variables: Variables;
  readonly outcome?: string;
}

/** A conversation over any channel. The first `next` opens it. */
export interface Playable {
  next(input?: Input): Promise<PlayedTurn>;
  /** Moves its clock, as a later `Clock` line asks. */
  setClock?(text: string): void;
}

export interface Failure {
  readonly message: string;
  /** The transcript's line. */
  readonly line?: number;
  readonly expected?: string;
  readonly heard?: string;
  readonly script?: ScriptLine;
}

export interface Played {
  readonly events: readonly CallEvent[];
  readonly failure?: Failure;
}

/** Stops a test. A conversation may throw one too. */
export class TestFailure extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

const plainTarget = (text = ''): string => text.toLowerCase().replace(/[\s().-]/g, '');

function same(expected: Value, found: Value): boolean {
  if (typeof expected === 'object') {
    if (typeof found !== 'object' || Object.keys(found).length !== Object.keys(expected).length) return false;
    return Object.entries(expected).every(([key, value]) => same(value, dig(found, [key])));
  }
  if (!toText(expected) || !toText(found)) return toText(expected) === toText(found);
  const scope = { read: () => undefined, matches: () => false };
  return evaluate({ op: '=', args: [{ value: expected }, { value: found }] }, scope) === true;
}

/** One call as a test sees it. */
class Player {
  readonly events: CallEvent[] = [];
  private turn: PlayedTurn = { text: '', done: false, events: [], variables: {} };
  /** What has been said since the caller's last answer, its first event, and how far `Hear` has come in it. */
  private since = { heard: '', event: 0, cursor: 0 };
  private texted: string | undefined;
  private whispered: string | undefined;

  constructor(
    private readonly conversation: Playable,
    private readonly handovers: Handovers,
  ) {}

  async send(input?: Input): Promise<void> {
    if (input?.result === undefined) this.since = { heard: '', event: this.events.length, cursor: 0 };
    this.turn = await this.conversation.next(input);
    const { text, events, handover } = this.turn;
    this.since.heard = `${this.since.heard} ${text}`.trim();
    for (const event of events) this.events.push(event);
    if (handover?.name === 'sms') this.texted = handover.text;
    if (handover?.cues) this.whispered = handover.text;
    const broken = events.find((event) => event.type === 'end' && event.reason === 'failed');
    if (broken?.type === 'end') this.fail(broken.detail ?? 'The call failed.');
  }

  async take(step: Step): Promise<void> {
    const { turn, since } = this;
    switch (step.kind) {
      case 'hear': {
        const end = find(step.text, since.heard, since.cursor);
        if (end !== undefined) {
          since.cursor = end;
          return;
        }
        const early = find(step.text, since.heard) !== undefined;
        const message = early ? 'This was said, but not after the line above it.' : 'This was not heard.';
        return this.fail(`${message}${this.pending()}`, step.text, undefined, this.nearest(step.text));
      }
      case 'never':
        if (find(step.text, since.heard) === undefined) return;
        return this.fail(
          'This must not be heard, and was.',
          `not ${step.text}`,
          undefined,
          this.nearest(step.text),
        );
      case 'texted':
        if (find(step.text, this.texted ?? '') !== undefined) return;
        return this.fail('This was not texted.', step.text, this.texted ?? '(no text)');
      case 'whisper':
        if (find(step.text, this.whispered ?? '') !== undefined) return;
        return this.fail('This was not whispered.', step.text, this.whispered ?? '(no whisper)');
      case 'outcome':
        if (same(step.text, turn.outcome ?? 'none')) return;
        return this.fail(
          'The outcome is different.',
          step.text,
          turn.outcome ?? 'none',
          this.last('outcome'),
        );
      case 'variable': {
        const found = dig(turn.variables, step.name.split('.'));
        if (same(step.value, found)) return;
        const shown = found === undefined ? '(no value)' : writeValue(found);
        return this.fail(`The variable ${step.name} is different.`, writeValue(step.value), shown);
      }
      case 'end':
        // What is still waited for after the end is in `finally`, and succeeds unless the test has said otherwise.
        while (!this.turn.done && this.last('end')) await this.send({ result: 'done' });
        if (this.turn.done) return;
        return this.fail(`The call has not ended.${this.pending()}`, 'the end of the call');
      case 'caller':
        if (turn.done && step.input.hangup) return;
        if (turn.done) return this.fail('The call has already ended.', 'a question');
        if (turn.handover && !turn.handover.prompt && !step.input.hangup)
          return this.fail(`Nothing is being asked.${this.pending()}`, 'a question');
        return this.send(step.input);
      case 'clock':
        return this.conversation.setClock?.(step.text);
      case 'result':
        return this.report(step);
    }
  }

  private async report(step: Result): Promise<void> {
    const { handover } = this.turn;
    if (EFFECTS.includes(step.tag)) return;
    if (handover?.name !== step.tag) {
      // A plugin's element may be an effect, which has had its result already.
      if (!this.handovers.has(step.tag)) return;
      return this.fail(
        `The script has not come to a ${step.tag}.${this.pending()}`,
        writeStep(step, this.handovers),
      );
    }
    const targets = handover.args.flatMap((arg) => [arg, ...splitTargets(arg)]).filter(Boolean);
    const named = (name: string): boolean =>
      targets.some((target) => plainTarget(target) === plainTarget(name));
    if (step.name && targets.length && !named(step.name) && !splitTargets(step.name).every(named))
      return this.fail(`The ${step.tag} goes somewhere else.`, step.name, handover.args.join(', '));
    return this.send(step.input);
  }

  private pending(): string {
    const name = this.turn.handover?.name;
    return name
      ? ` The script is waiting for the result of its ${name}. ${resultsToAdd(name, this.handovers)}`
      : '';
  }

  private last(type: CallEvent['type']): CallEvent | undefined {
    return this.events.filter((event) => event.type === type).at(-1);
  }

  /** The utterance that shares most words with what was expected. */
  private nearest(expected: string): CallEvent | undefined {
    const words = expected.split(/\s+/, 30);
    const scored = this.events.slice(this.since.event, this.since.event + 1000).flatMap((event) => {
      if (event.type !== 'speech' && event.type !== 'audio') return [];
      return { event, score: words.filter((word) => find(word, event.text)).length };
    });
    return scored.sort((a, b) => b.score - a.score)[0]?.event;
  }

  private fail(
    message: string,
    expected?: string,
    heard = this.since.heard || '(nothing)',
    at?: ScriptLine,
  ): never {
    // The end's own line is the top of the script, which tells an author nothing.
    const { file, line } = at ?? this.events.filter(({ type }) => type !== 'end').at(-1) ?? {};
    throw new TestFailure({ message, expected, heard, ...(file && line && { script: { file, line } }) });
  }
}

/** Plays a test to its end or its first failure. Requests and actions are the conversation's to can. */
export async function play(test: Test, conversation: Playable, handovers: Handovers): Promise<Played> {
  const player = new Player(conversation, handovers);
  let { line } = test;
  try {
    await player.send(test.setup.start ? { entry: test.setup.start } : undefined);
    for (const step of test.steps) {
      line = step.line;
      await player.take(step);
    }
    return { events: player.events };
  } catch (error) {
    if (!(error instanceof TestFailure)) throw error;
    return { events: player.events, failure: { line, ...error.failure } };
  }
}
