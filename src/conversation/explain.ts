import type { PromptWait } from '../contracts/definition.js';
import type { Input, MatchedBy } from '../contracts/turn.js';
import type { Place } from '../language/tree.js';
import type { Value } from '../language/value.js';
import { answerChoice } from './choosing/answer.js';
import { Hearing } from './hearing.js';
import { World } from './machine/world.js';
import type { Runnable } from './runnable.js';
import type { Understood } from './understanding/understand.js';

/** How a prompt takes an answer. */
export interface Explanation {
  /** `unsure` would ask "Did you mean…?" about the option, or "Which one?" about a list. */
  readonly kind: 'option' | 'unsure' | 'value' | 'repeat' | 'nomatch';
  /** The machine's event for the option or the value, and where that is written. */
  readonly event?: string;
  readonly at?: Place;
  readonly value?: Value;
  readonly by?: MatchedBy;
  readonly score?: number;
}

/** What settled an answer that the prompt's own rules understood. */
export function matchedBy(understood: Understood, { keys }: Input): MatchedBy {
  if (keys) return 'keys';
  if ('score' in understood && understood.score !== undefined) return 'examples';
  return understood.kind === 'value' ? 'value' : 'phrase';
}

/**
 * How the prompt at `state` would take an answer, with no call. No plugin is asked, and a `choose` has only the
 * items that need no variable of a call.
 */
export async function explain(
  flow: Runnable,
  state: string,
  answer: Pick<Input, 'speech' | 'keys'>,
  { language, now = Date.now() }: { language?: string; now?: number } = {},
): Promise<Explanation> {
  const meta = flow.meta(state);
  if (meta.wait?.kind !== 'prompt') throw new Error(`The state "${state}" is no prompt.`);
  const { options, collect, choose }: PromptWait = meta.wait;
  const world = new World(flow, { id: '', medium: 'phone', direction: 'inbound' }, now);
  const snapshot = { state, memory: { variables: {}, language }, turns: 0, steps: 0 };
  const hearing = new Hearing(flow, world, snapshot, answer);
  const understood = (await flow.reader(state, language))(answer, hearing.setting);
  const by = matchedBy(understood, answer);

  const picked = (await answerChoice(hearing, understood))?.events.find((event) => event.type === 'match');
  if (picked) {
    const kind = picked.value === undefined ? 'unsure' : 'value';
    return { kind, event: choose?.event, at: choose?.at, value: picked.value, by: picked.by };
  }
  if (understood.kind === 'value') return { ...understood, event: collect?.event, at: collect?.at, by };
  if (!('index' in understood)) return understood;
  const { event, at } = options[understood.index] ?? {};
  return { kind: understood.kind, event, at, by, score: understood.score };
}
