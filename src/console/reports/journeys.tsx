import { type ReactNode, useMemo, useState } from 'react';
import type { Diagram } from '../../graph/diagram.js';
import type { PromptReport, Report } from '../../server/api/shapes.js';
import { useSetup } from '../editing/use-setup.js';
import { FlowGraph } from '../graph/flow-graph.js';
import type { Nodes } from '../parts/nodes.js';
import { Panel } from '../parts/panels.js';
import { rowsWith } from '../records/query.js';
import { Prompt, Prompts } from './prompts.js';
import { scopeOf } from './summary.js';
import { marksOf } from './traffic.js';

interface Props {
  readonly report: Report;
  readonly diagram?: Diagram | null;
  readonly nodes: Nodes;
}

/** Where callers go and where they are lost: on the graph of today's script, then prompt by prompt. */
export function Journeys({ report, diagram, nodes }: Props): ReactNode {
  const [selected, select] = useState<readonly string[]>([]);
  const marks = useMemo(() => marksOf(report), [report]);
  const setup = useSetup();
  const propsOf = (prompt: PromptReport) => ({
    prompt,
    node: nodes.get(prompt.state),
    teachable: setup?.editable && nodes.has(prompt.state) ? report.flow : undefined,
    misses: rowsWith('events', { type: 'nomatch', state: prompt.state }, scopeOf(report, 'at')),
  });
  const chosen = report.prompts.find(({ state }) => selected.includes(state));

  return (
    <>
      {report.prompts.length > 0 && <Prompts prompts={report.prompts} propsOf={propsOf} />}
      {diagram && (
        <Panel
          title="Traffic"
          aside={<span className="muted">Choose a prompt to see what was said there</span>}
        >
          <div className="traffic">
            <FlowGraph
              diagram={diagram}
              {...marks}
              lit={chosen?.state}
              onSelect={({ states }) => select(states)}
            />
            {chosen && (
              <div className="card chosen-prompt">
                <Prompt {...propsOf(chosen)} />
                <button type="button" className="quiet" onClick={() => select([])}>
                  Close
                </button>
              </div>
            )}
          </div>
        </Panel>
      )}
    </>
  );
}
