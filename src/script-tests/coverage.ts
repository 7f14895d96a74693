import type { Definition } from '../contracts/definition.js';
import type { CallEvent } from '../contracts/turn.js';
import type { ScriptLine } from './transcript.js';

export interface Coverable extends ScriptLine {
  readonly kind: 'prompt' | 'response';
  readonly label: string;
}

export interface Coverage {
  readonly total: number;
  readonly reached: number;
  readonly missed: readonly Coverable[];
}

/** Rounded down, so that 100 means all. */
export const percentOf = ({ reached, total }: Omit<Coverage, 'missed'>): number =>
  total ? Math.floor((reached * 1000) / total) / 10 : 100;

/** Which prompts were asked and which responses chosen. A keyword counts once, wherever it is used. */
export function coverageOf({ states }: Definition, events: readonly CallEvent[]): Coverage {
  const seen = new Set(
    events.flatMap((event) => {
      if (event.type !== 'match') return event.type === 'ask' ? event.state : [];
      const { wait } = states[event.state]?.meta ?? {};
      const clarified =
        wait?.kind === 'prompt' && wait.clarifies && event.meant ? `${wait.clarifies}\n${event.meant}` : [];
      return [`${event.state}\n${event.event}`, clarified].flat();
    }),
  );
  const all = new Map<string, Coverable>();
  const reached = new Set<string>();
  for (const [state, { meta }] of Object.entries(states)) {
    if (meta.wait?.kind !== 'prompt' || meta.imported || meta.wait.clarifies) continue;
    const add = (
      id: string,
      sign: string,
      kind: Coverable['kind'],
      label: string,
      { file, line }: ScriptLine,
    ): void => {
      all.set(id, { kind, label, file, line });
      if (seen.has(sign)) reached.add(id);
    };
    const { options, collect, choose } = meta.wait;
    if (choose) {
      const id = `${choose.event} ${choose.at.file}:${choose.at.line}`;
      for (const event of [choose.event, ...(choose.stage === 'one' ? ['response yes'] : [])])
        add(id, `${state}\n${event}`, 'response', choose.event, choose.at);
      // The author did not write the follow-ups.
      if (choose.stage === 'one' || choose.stage === 'few') continue;
    }
    add(
      state,
      state,
      'prompt',
      `prompt "${meta.label.length > 60 ? `${meta.label.slice(0, 59)}…` : meta.label}"`,
      meta.at,
    );
    for (const { event, keyword, keys, phrases, at } of options) {
      const sign = `${state}\n${event}`;
      const label = `${keyword ? 'keyword' : 'response'} "${phrases[0] ?? keys[0]}"`;
      add(keyword ? `${at.file}:${at.line}:${at.column}` : sign, sign, 'response', label, at);
    }
    if (collect)
      add(`${state}\n${collect.event}`, `${state}\n${collect.event}`, 'response', collect.event, collect.at);
  }
  const missed = [...all].flatMap(([id, item]) => (reached.has(id) ? [] : item)).sort(byLine);
  return { total: all.size, reached: reached.size, missed };
}

export const byLine = (a: ScriptLine, b: ScriptLine): number =>
  a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1;
