import type { ReactNode } from 'react';
import type { FlowSummary } from '../../server/console/protocol.js';
import { useApi } from '../api.js';
import { NewFlow } from '../editing/new-flow.js';
import { useSetup } from '../editing/use-setup.js';
import { Empty } from '../empty.js';
import { useLive } from '../live.js';
import { Link, useQuery } from '../router.js';
import { Workbench } from './workbench.js';
import './handset.css';
import './workbench.css';

/** The sample that suits a first call best. */
const FIRST = 'menu';

function Chosen({ flows }: { flows: readonly FlowSummary[] }): ReactNode {
  const asked = useQuery().get('flow');
  const setup = useSetup();
  const name = asked ?? (flows.find((flow) => flow.name === FIRST) ?? flows[0])?.name ?? '';
  const missing = flows.length ? (
    <Empty title={`There is no flow “${asked}”`}>
      <Link href="/console">Pick another</Link>
    </Empty>
  ) : (
    <Empty title="No scripts yet">
      Save a file named <code>hello.ws</code> in the flows folder, with a line to say, and it appears here.
      {setup?.editable && (
        <div>
          <NewFlow className="primary" />
        </div>
      )}
    </Empty>
  );
  return (
    <Workbench flows={flows} name={name} missing={!flows.some((flow) => flow.name === name) && missing} />
  );
}

export function Phone(): ReactNode {
  const { data: flows, error, reload } = useApi<FlowSummary[]>('/api/flows');
  useLive('flows', reload);
  return (
    <>
      <h1 className="unseen">Phone</h1>
      {flows ? (
        <Chosen flows={flows} />
      ) : (
        error && <Empty title="The flows could not be loaded">{error}</Empty>
      )}
    </>
  );
}
