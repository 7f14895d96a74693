import type { Step } from '../../graph/diagram.js';
import type { PromptReport, Report } from '../../server/api/shapes.js';
import type { Marks, Note } from '../graph/marks.js';
import { figure, share } from '../parts/wording.js';

/** The ways in which a prompt loses people. */
export const LOSSES = [
  { name: 'hangups', title: 'Hung up', tone: 'bad' },
  { name: 'silences', title: 'Silent', tone: 'info' },
  { name: 'nomatches', title: 'No match', tone: 'warn' },
] as const;

const keyOf = ({ from, event, to }: Step): string => JSON.stringify([from, event, to]);

const notesOf = (prompt: PromptReport): Note[] =>
  LOSSES.filter(({ name }) => prompt[name]).map(({ name, title, tone }) => ({
    text: `${share(prompt[name], prompt.asked)} ${title.toLowerCase()}`,
    tone,
  }));

/** A report, laid over its flow's graph. */
export function marksOf({ transitions, prompts, calls }: Report): Marks {
  const counts = new Map(transitions.map((step) => [keyOf(step), step.count]));
  const byState = new Map(prompts.map((prompt) => [prompt.state, prompt]));
  const most = transitions.reduce((top, { count }) => Math.max(top, count), calls);
  return {
    traffic(edge) {
      // Two guarded transitions between the same states are one step, and are counted once.
      const keys = [...new Set(edge.transitions.map(keyOf))];
      const count = keys.reduce((sum, key) => sum + (counts.get(key) ?? 0), 0);
      return { label: count ? figure(count) : undefined, weight: Math.min(1, count / most) };
    },
    notes: ({ states }) => states.flatMap((state) => byState.get(state) ?? []).flatMap(notesOf),
  };
}
