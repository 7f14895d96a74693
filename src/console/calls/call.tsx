import type { ReactNode } from 'react';
import type { CallRecord } from '../../server/api/shapes.js';
import { useApi } from '../api.js';
import { useLive } from '../live.js';
import { DownloadTest } from '../parts/download-test.js';
import { Problem, Status, Trial } from '../parts/marks.js';
import { Facts, Panel } from '../parts/panels.js';
import { clock, moment } from '../parts/wording.js';
import { campaignPage, eventsPage, reportPage, rowsWith } from '../records/query.js';
import { Link } from '../router.js';
import { Path } from './path.js';
import { Recordings } from './recordings.js';
import { Transcript } from './transcript.js';
import './call.css';

function Details({ call }: { call: CallRecord }): ReactNode {
  const { from, to, campaign, duration } = call;
  const facts = {
    Flow: <Link href={reportPage(call.flow, call.trial)}>{call.flow}</Link>,
    Campaign: campaign && <Link href={campaignPage(campaign)}>{campaign}</Link>,
    From: from && <Link href={rowsWith('calls', { from })}>{from}</Link>,
    To: to && <Link href={rowsWith('calls', { to })}>{to}</Link>,
    Medium: call.medium,
    Started: moment(call.startedAt),
    Duration: duration !== null && clock(duration),
    Outcome: call.outcome,
    Id: <code>{call.id}</code>,
  };
  return <Facts facts={facts} />;
}

const DELIVERY_TONES: Readonly<Record<string, string>> = {
  delivered: 'good',
  undelivered: 'bad',
  failed: 'bad',
};

function Texts({ texts }: CallRecord): ReactNode {
  return (
    <Panel title="Texts sent">
      {texts.map(({ id, at, status, reason }) => (
        <p key={id}>
          <span className={`badge ${DELIVERY_TONES[status] ?? ''}`}>{status}</span>{' '}
          <span className="muted">{moment(at)}</span> {reason}
        </p>
      ))}
    </Panel>
  );
}

export function Call({ id }: { id: string }): ReactNode {
  const { data: call, error, reload } = useApi<CallRecord>(`/api/calls/${encodeURIComponent(id)}`);
  useLive('calls', reload);
  const party =
    call?.direction === 'outbound' ? call.to && `to ${call.to}` : call?.from && `from ${call.from}`;

  return (
    <div className="stack">
      <div className="row call-head">
        <h1>
          <Link className="crumb" href="/console/calls">
            Calls
          </Link>
          {call && ` / ${party || call.flow}`}
        </h1>
        {call && <Status status={call.status} />}
        {call?.trial && <Trial />}
        {call && <DownloadTest id={id} flow={call.flow} />}
      </div>
      <Problem message={error} />
      {call?.trial && <p className="notice info">This call went through the local carrier. No phone rang.</p>}
      {call && (
        <div className="with-aside">
          <Panel title="Transcript" aside={<Link href={eventsPage(id)}>All its events</Link>}>
            <Transcript call={call} />
          </Panel>
          <div className="stack">
            <Panel title="Details">
              <Details call={call} />
            </Panel>
            <Recordings {...call} />
            {call.texts.length > 0 && <Texts {...call} />}
            <Panel title="Path">
              <Path call={call} />
            </Panel>
          </div>
        </div>
      )}
    </div>
  );
}
