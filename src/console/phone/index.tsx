import type { ReactNode } from 'react';
import type { FlowDetail } from '../../server/console/protocol.js';
import { useApi } from '../api.js';
import { FlowGraph } from '../graph/flow-graph.js';
import { useQuery } from '../router.js';

export function Phone(): ReactNode {
  const { data } = useApi<FlowDetail>(`/api/flows/${useQuery().get('flow') ?? 'hello'}`);
  return data?.diagram && <FlowGraph diagram={data.diagram} />;
}
