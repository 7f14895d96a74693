import type { ReactNode } from 'react';
import type { CallRecord } from '../../server/api/shapes.js';
import type { FlowDetail } from '../../server/console/protocol.js';
import { useApi } from '../api.js';
import { nodesByState } from '../parts/nodes.js';

/** The places that a call went through, in the words of the script that it had. */
export function Path({ call: { flow, version, path } }: { call: CallRecord }): ReactNode {
  const { data, error } = useApi<FlowDetail>(
    `/api/flows/${encodeURIComponent(flow)}?${new URLSearchParams({ version })}`,
  );
  if (!data && !error) return null;
  const nodes = nodesByState(data?.diagram);
  const places = path.map((state) => nodes.get(state) ?? { id: state, label: state, kind: '' });
  return (
    <ol className="path">
      {[...places.entries()]
        .filter(([step, { id, label }]) => label && id !== places[step - 1]?.id)
        .map(([step, { label, kind }]) => (
          <li key={step} className={kind === 'condition' ? 'muted' : undefined}>
            {label}
          </li>
        ))}
    </ol>
  );
}
