import type { Action } from '../contracts/definition.js';
import type { Node } from './paths/graph.js';
import type { Rule } from './rule.js';

const HEARD = ['say', 'message', 'play', 'ask'];

/** A reject that every call reaches only after it has been answered, where it can only hang up. */
export const lateReject: Rule = ({ warn }, { graph, live }) => {
  const late = new Set([...live].filter((action) => action.type === 'reject'));
  if (!late.size) return;
  const unanswered = new Set<Node>(graph.starts);
  for (const { state, out } of unanswered) {
    const { wait } = state.meta;
    if (wait && wait.kind !== 'effect' && !(wait.kind === 'handover' && wait.instant)) continue;
    for (const { transition, to, resume } of out) {
      let drafting = false;
      const answers = (action: Action): boolean => {
        drafting ||= action.type === 'draft';
        if (action.type === 'reject') late.delete(action);
        return !drafting && HEARD.includes(action.type);
      };
      if ((transition.actions ?? []).some(answers)) continue;
      unanswered.add(to);
      if (resume) unanswered.add(resume);
    }
  }
  for (const { params } of late) {
    const message =
      'Something has been said by now, so the call is answered and this only hangs up. Move it before the first words, or write [[exit]].';
    warn('late-reject', message, params.at);
  }
};
