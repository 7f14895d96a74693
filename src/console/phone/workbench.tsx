import { type ReactNode, useEffect, useMemo, useState } from 'react';
import type { Step } from '../../graph/diagram.js';
import type { FlowDetail, FlowSummary } from '../../server/console/protocol.js';
import { useApi } from '../api.js';
import { Empty } from '../empty.js';
import { FlowGraph } from '../graph/flow-graph.js';
import { useLive } from '../live.js';
import { HandsetPanel } from './handset.js';
import { Inspector } from './inspector.js';
import { Script, type Spot } from './script.js';
import { useSpeaker } from './speaker.js';
import { useCall } from './use-call.js';

const keyOf = ({ from, event, to }: Step): string => `${from}\n${event}\n${to}`;

interface Props {
  readonly flows: readonly FlowSummary[];
  readonly name: string;
  /** What to say when the flow's script is not there. A call outlives that, as it may be gone only for a moment. */
  readonly missing: ReactNode;
}

/** One flow: its phone, and what a call does to it. */
export function Workbench({ flows, name, missing }: Props): ReactNode {
  const {
    data: flow,
    error,
    reload,
  } = useApi<FlowDetail>(missing ? undefined : `/api/flows/${encodeURIComponent(name)}`);
  useLive('flows', reload);
  const speaker = useSpeaker();
  const call = useCall(name, speaker);

  // States and lines mean something only in the version that the call began with.
  const latest = call.replies.at(-1)?.standing;
  const standing = latest?.version === flow?.version ? latest : undefined;
  const fault = flow?.diagnostics.find(({ severity }) => severity === 'error');
  const [spot, setSpot] = useState<Spot>();
  const followed = fault ?? standing?.at;
  useEffect(() => setSpot(followed), [followed]);

  const taken = useMemo(
    () => new Set(call.replies.flatMap((reply) => reply.standing?.steps.map(keyOf) ?? [])),
    [call.replies],
  );

  if (missing && !call.active && !call.replies.length) return missing;
  return (
    <div className="workbench">
      <HandsetPanel flows={flows} name={name} flow={flow} call={call} speaker={speaker} />
      <div className="card panel picture">
        <header>
          <h2>Graph</h2>
          <span className="muted">{flow?.diagram?.title}</span>
          {fault && flow?.diagram && <span className="badge warn">Last good version</span>}
        </header>
        {missing}
        {call.active && flow && latest && !standing && (
          <p className="notice info" role="status">
            The script has changed. This call keeps the version that it began with; the next gets the new one.
          </p>
        )}
        {flow?.diagram && (
          <FlowGraph
            key={name}
            diagram={flow.diagram}
            lit={standing?.state}
            traffic={({ transitions }) =>
              standing && transitions.some((step) => taken.has(keyOf(step))) ? { weight: 0.2 } : undefined
            }
            onSelect={({ file, line }) => setSpot({ file, line })}
          />
        )}
        {flow && !flow.diagram && (
          <Empty title="No graph yet">It is drawn once the script has no errors.</Empty>
        )}
        {!flow && error && <Empty title="This flow could not be loaded">{error}</Empty>}
      </div>
      {flow ? (
        <Script key={name} flow={flow} spot={spot} onSpot={setSpot} />
      ) : (
        <div className="card script" />
      )}
      <Inspector replies={call.replies} />
    </div>
  );
}
