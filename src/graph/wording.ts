import {
  type Definition,
  type Option,
  type State,
  type Template,
  type Transition,
  UNSURE,
} from '../contracts/definition.js';

/** Why a transition is taken, in the author's words. */
export interface Way {
  readonly kind: 'next' | 'answer' | 'keyword' | 'miss' | 'failure' | 'detour';
  readonly label: string;
}

export const DEFAULT_GIVEUP = 'give up, by default';

const textOf = (template: Template): string =>
  template
    .map((part) =>
      typeof part === 'string' ? part : part.name ? `{${part.name}}` : textOf(part.content ?? []),
    )
    .join('');

/** What the caller hears on a transition, without the text of a message to send or a prompt to come. */
export function wordsOf({ actions = [] }: Transition): string {
  let words = '';
  for (const action of actions) {
    if (action.type === 'draft' || action.type === 'ask') break;
    if (action.type === 'say')
      words += (action.params.join === 'tight' ? '' : ' ') + textOf(action.params.parts);
    if (action.type === 'play') words += ` ${textOf(action.params.text) || '(audio)'}`;
  }
  return words.trim();
}

/** The response or keyword that sends this event. */
export function optionOf(state: State | undefined, event: string): Option | undefined {
  const wait = state?.meta.wait;
  return wait?.options?.find((option) => option.event === event);
}

export function wayOf({ states }: Definition, state: State, event: string, transition: Transition): Way {
  const { guard, actions, target = '' } = transition;
  const option = optionOf(state, event);
  if (option) {
    const label = [option.keys.join(', '), option.phrases[0]].filter(Boolean).join(' · ');
    return { kind: option.keyword ? 'keyword' : 'answer', label };
  }
  const { wait, kind } = state.meta;
  if (wait?.kind === 'prompt' && event === wait.collect?.event) {
    return { kind: 'answer', label: `${wait.collect.name} (${wait.collect.type})` };
  }
  if (wait?.kind === 'prompt' && wait.choose && event.endsWith(` ${wait.choose.name}`)) {
    const ways: Record<string, string> = {
      choose: wait.choose.name,
      narrow: 'not sure which',
      no: 'none of them',
    };
    return { kind: 'answer', label: ways[event.split(' ')[0] ?? ''] ?? event };
  }
  if (event === UNSURE) return { kind: 'answer', label: 'not sure' };
  if (guard?.type === 'lastAttempt') {
    const builtIn = actions?.some((action) => action.type === 'message' && action.params.name === 'giveup');
    return { kind: 'miss', label: builtIn ? DEFAULT_GIVEUP : 'give up' };
  }
  if (event === 'noinput') return { kind: 'miss', label: 'silence' };
  if (event === 'nomatch') return { kind: 'miss', label: 'not understood' };
  if (event) return { kind: event === 'failed' ? 'failure' : 'next', label: event };
  if (guard?.type === 'returnsTo') return { kind: 'detour', label: 'after detour' };
  const detours = actions?.at(-1)?.type === 'detour' && states[target]?.meta.kind === 'section';
  if (kind !== 'branch') return detours ? { kind: 'detour', label: 'detour' } : { kind: 'next', label: '' };
  const [yes, no] = state.always?.[0]?.guard?.type === 'hasItem' ? ['next', 'no more'] : ['yes', 'no'];
  return { kind: detours ? 'detour' : 'next', label: guard ? yes : no };
}
