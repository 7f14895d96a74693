import type { Definition } from '../../contracts/definition.js';
import type { Handovers } from '../../contracts/handover.js';
import { Runnable } from '../../conversation/runnable.js';
import { byLine } from '../coverage.js';
import { parseTranscript } from '../parse.js';
import { endingOf, expectationsOf } from '../record.js';
import { rehearse } from '../rehearse.js';
import type { ScriptLine, Test } from '../transcript.js';
import { writeStep, writeTest } from '../write.js';
import { type Edge, Explorer, type Position } from './explorer.js';
import { setupsFor } from './moves.js';
import { cover, pathTo, search } from './search.js';

export interface Generated {
  /** The tests, as the text of a file. */
  readonly text: string;
  readonly tests: number;
  readonly transitions: number;
  readonly covered: number;
  readonly unreached: readonly (ScriptLine & { readonly label: string })[];
  /** The search came to its bound, so input may reach more. */
  readonly stopped: boolean;
}

function testOf(path: readonly Position[], number: number, handovers: Handovers): Test {
  const moves = path.flatMap(({ move }) => move ?? []);
  const words = moves.map((move) =>
    writeStep(move, handovers)
      .replace(/^Say: |^Result |: [[{"].*|:/g, '')
      .toLowerCase(),
  );
  const brief = words.filter((word, index) => word !== words[index - 1]);
  const summary = (brief.length > 6 ? [...brief.slice(0, 2), '…', ...brief.slice(-3)] : brief).join(', ');
  return {
    name: `${number}. ${summary || path[0]?.setup.start || 'the opening'}`,
    setup: path[0]?.setup ?? {},
    steps: [
      ...path.flatMap(({ move, events }) => [...(move ? [move] : []), ...events.flatMap(expectationsOf)]),
      ...endingOf(path.flatMap(({ events }) => events)),
    ],
  };
}

/** A transition in the author's words. */
function describe(
  { states }: Definition,
  { state, event, transition: { guard } }: Edge,
): Generated['unreached'] {
  const meta = states[state]?.meta;
  if (!meta) return [];
  const option = meta.wait?.options?.find((each) => each.event === event);
  const { file, line } = option?.at ?? (guard && 'at' in guard.params ? guard.params.at : meta.at);
  const branches = (states[state]?.always?.length ?? 0) > 1;
  const way = event
    ? `${event}${guard?.type === 'lastAttempt' ? ' on the last attempt' : ''}`
    : guard?.type === 'returnsTo'
      ? 'a return'
      : guard
        ? 'when it holds'
        : branches
          ? 'otherwise'
          : 'going on';
  return [{ file, line, label: `"${meta.label.slice(0, 60)}": ${way}` }];
}

/** Writes tests that take every transition that a search by playing the flow can reach. Each has been played. */
export async function generate({ definition, registry }: Runnable): Promise<Generated> {
  // The search makes thousands of calls, and nobody wants their warnings.
  const ignore = (): void => {};
  const logger = { ...registry.logger, debug: ignore, info: ignore, warn: ignore, error: ignore };
  const flow = await Runnable.from(definition, Object.create(registry, { logger: { value: logger } }));
  const explorer = await Explorer.of(flow);
  const { found, stopped } = await search(explorer, setupsFor(definition, explorer.hints));

  const texts: string[] = [];
  const covered = new Set<Edge>();
  for (const call of await cover(explorer, found)) {
    const path = pathTo(call);
    const test = testOf(path, texts.length + 1, registry.handover);
    if (!test.steps.length) continue;
    // A plugin's lookup may answer differently each time; then the way is tested without the words.
    for (const steps of [test.steps, test.steps.filter(({ kind }) => kind !== 'hear' && kind !== 'texted')]) {
      const text = writeTest({ ...test, steps }, registry.handover);
      const [written] = steps.length ? parseTranscript(text, 'generated', registry.handover).tests : [];
      if (!written || (await rehearse(flow, written)).failure) continue;
      texts.push(text);
      for (const { took } of path) for (const edge of took) covered.add(edge);
      break;
    }
  }
  const counted = explorer.edges.filter(
    (edge) => covered.has(edge) || !definition.states[edge.state]?.meta.imported,
  );
  return {
    text: texts.join('\n'),
    tests: texts.length,
    transitions: counted.length,
    covered: covered.size,
    unreached: counted.flatMap((edge) => (covered.has(edge) ? [] : describe(definition, edge))).sort(byLine),
    stopped: stopped || covered.size < found.size,
  };
}
