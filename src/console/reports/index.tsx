import type { ReactNode } from 'react';
import type { CallItem, Report } from '../../server/api/shapes.js';
import type { FlowDetail, FlowSummary } from '../../server/console/protocol.js';
import { useApi } from '../api.js';
import { Empty } from '../empty.js';
import { useLive } from '../live.js';
import { Problem } from '../parts/marks.js';
import { nodesByState } from '../parts/nodes.js';
import { useEvery } from '../parts/use-every.js';
import { useKept } from '../parts/use-kept.js';
import { counted } from '../parts/wording.js';

import { changeQuery, Link, useQuery } from '../router.js';
import { Journeys } from './journeys.js';
import { PeriodPicker, periodIn } from './period.js';
import { Summary } from './summary.js';
import './reports.css';

/** A busy line changes many times a second, and a report that did too could not be read. */
const REFRESH = 5000;

function NoCalls({ flow, trialCalls }: Report): ReactNode {
  if (!trialCalls)
    return (
      <Empty title="No calls in this period">
        Choose a longer period, or{' '}
        <Link href={`/console?${new URLSearchParams({ flow })}`}>make a trial call</Link>.
      </Empty>
    );
  return (
    <Empty title="No real calls in this period">
      <p>This flow had {counted(trialCalls, 'trial call')}, which reports leave out.</p>
      <button type="button" className="primary" onClick={() => changeQuery({ trials: 'true' })}>
        Show trial calls
      </button>
    </Empty>
  );
}

function FlowReport({ flow, served }: { flow: string; served: boolean }): ReactNode {
  const query = useQuery();
  const name = encodeURIComponent(flow);
  const asked = new URLSearchParams({ ...periodIn(query), trials: String(query.get('trials') === 'true') });
  const loaded = useApi<Report>(`/api/reports/${name}?${asked}`);
  const { error, reload } = loaded;
  const report = useKept(loaded);
  const detail = useApi<FlowDetail>(served ? `/api/flows/${name}` : undefined);
  const diagram = detail.data?.diagram;
  const nodes = nodesByState(diagram);
  useEvery(REFRESH, reload);
  useLive('flows', detail.reload);

  if (!report) return <Problem message={error} />;
  const { calls, trialCalls, trials } = report;
  if (!calls)
    return (
      <div className="card no-calls">
        <NoCalls {...report} />
      </div>
    );
  return (
    <>
      <Problem message={error} />
      {trialCalls > 0 && (
        <p className={trials ? 'notice info' : 'notice'}>
          These figures {trials ? 'include' : 'leave out'} {counted(trialCalls, 'trial call')}.
        </p>
      )}
      <Summary report={report} nodes={nodes} />
      {(detail.data || detail.error || !served) && (
        <Journeys report={report} diagram={diagram} nodes={nodes} />
      )}
    </>
  );
}

export function Reports(): ReactNode {
  const query = useQuery();
  const flows = useApi<FlowSummary[]>('/api/flows');
  const names = flows.data?.map(({ name }) => name) ?? [];
  const named = query.get('flow');
  // With no flow named, the one that was called last is the likeliest to be wanted.
  const latest = useApi<Pick<CallItem, 'flow'>[]>(named ? undefined : '/api/calls?fields=flow&take=1');
  const flow = named || (latest.data || latest.error ? (latest.data?.[0]?.flow ?? names[0]) : undefined);
  useLive('flows', flows.reload);

  return (
    <div className="stack">
      <div className="row spread page-controls">
        <div className="row">
          <h1>Reports</h1>
          {flow && (
            <select
              aria-label="Flow"
              value={flow}
              onChange={({ target }) => changeQuery({ flow: target.value })}
            >
              {[...new Set([...names, flow])].map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          )}
        </div>
        <PeriodPicker />
        <label className="row">
          <input
            type="checkbox"
            checked={query.get('trials') === 'true'}
            onChange={({ target }) => changeQuery({ trials: target.checked ? 'true' : undefined })}
          />
          Include trial calls
        </label>
      </div>
      <Problem message={flows.error} />
      {flow && flows.data && <FlowReport key={flow} flow={flow} served={names.includes(flow)} />}
      {!flow && flows.data && latest.data && (
        <div className="card">
          <Empty title="There are no flows yet">
            Save a script in the flows folder, and it appears here.
          </Empty>
        </div>
      )}
    </div>
  );
}
