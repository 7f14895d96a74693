import type { HandoverDefinition, HandoverResult } from '../../plugin.js';

/** How connecting two people can go, in tests and the terminal. */
export const DIAL_RESULTS = {
  answered: { result: 'done', detail: 'completed', also: ['answer', 'completed'] },
  busy: { result: 'failed', detail: 'busy', also: ['full'] },
  'no answer': { result: 'failed', detail: 'no-answer', also: ['empty'] },
  failed: { result: 'failed' },
} as const satisfies HandoverDefinition['results'];

/** The result for a carrier's status, given those that mean success. */
export const resultOf = (detail: string | undefined, successes: readonly string[]): HandoverResult => ({
  result: successes.includes(detail ?? '') ? 'done' : 'failed',
  detail,
});
