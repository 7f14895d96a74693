import type { ReactNode } from 'react';
import type { CampaignStatus } from '../../server/api/campaign-shapes.js';
import { api, useApi } from '../api.js';
import { Empty } from '../empty.js';
import { Problem, Reality, Status } from '../parts/marks.js';
import { Facts, Panel, Shares } from '../parts/panels.js';
import { useAction } from '../parts/use-action.js';
import { useEvery } from '../parts/use-every.js';
import { counted, figure, lapse, moment } from '../parts/wording.js';
import { reportPage } from '../records/query.js';
import { useRows } from '../records/rows.js';
import { Table } from '../records/table.js';
import { Link } from '../router.js';
import { Contacts, RefusedContacts } from './contacts.js';
import { Controls, type Verb } from './controls.js';
import { isOver, Progress } from './progress.js';
import { RealityNotice } from './reality-notice.js';

/** Busy lines and retries make no call, so the live socket has no news of them. */
const REFRESH = 1000;
/** A late callback can still change a result. */
const REFRESH_WHEN_OVER = 10_000;

function Results({ campaign }: { campaign: CampaignStatus }): ReactNode {
  const { contacts, reason, nextCallAt } = campaign;
  const outcomes = Object.entries(campaign.outcomes).map(([name, count]) => ({ name, count }));
  const rest = {
    'on a call': contacts.calling,
    waiting: contacts.waiting,
    'refused at the start': contacts.refused,
  };
  return (
    <Panel title="Results">
      <div>
        <Progress contacts={contacts} />
        <p className="muted">
          {Object.entries(rest)
            .flatMap(([words, count]) => (count ? `${figure(count)} ${words}` : []))
            .join(' · ')}
        </p>
      </div>
      {(reason || nextCallAt) && (
        <p className={campaign.status === 'paused' ? 'notice warn' : 'notice'}>
          {reason} {nextCallAt && `Next call: ${moment(nextCallAt, { seconds: false })}.`}
        </p>
      )}
      {Boolean(campaign.finallyFailed) && (
        <p className="notice warn">
          For {counted(campaign.finallyFailed ?? 0, 'contact')}, a step after the result failed or was held
          back, such as a text or a write-back. Contacts shows each cause.
        </p>
      )}
      {outcomes.length > 0 && <Shares shares={outcomes.sort((a, b) => b.count - a.count)} />}
    </Panel>
  );
}

function Details({ campaign }: { campaign: CampaignStatus }): ReactNode {
  const { flow, simulated, options, endedAt } = campaign;
  const gap = lapse(Number.parseFloat(options.retryAfter));
  const facts = {
    Flow: <Link href={reportPage(flow, simulated)}>{flow}</Link>,
    Purpose: campaign.purpose,
    Consent: campaign.consent,
    Pace: `${options.rate} a second, ${figure(options.concurrency)} at once`,
    Attempts: options.attempts > 1 ? `Up to ${options.attempts}, ${gap} apart` : '1',
    Start: moment(options.startAt),
    End: endedAt && moment(endedAt),
    Id: <code>{campaign.id}</code>,
  };
  return (
    <Panel title="Details">
      <Facts facts={facts} />
    </Panel>
  );
}

function Attempts({ campaign }: { campaign: CampaignStatus }): ReactNode {
  const rows = useRows('attempts', { campaign: campaign.id });
  useEvery(isOver(campaign) ? REFRESH_WHEN_OVER : REFRESH, rows.reload);
  const empty = <Empty title="No call has been placed" />;
  return <Table list="attempts" rows={rows} without={['campaign', 'simulated']} empty={empty} />;
}

export function Campaign({ id }: { id: string }): ReactNode {
  const path = `/api/campaigns/${encodeURIComponent(id)}`;
  const { data: campaign, error, reload } = useApi<CampaignStatus>(path);
  const action = useAction();
  useEvery(campaign && !isOver(campaign) ? REFRESH : REFRESH_WHEN_OVER, reload);
  const send = (verb: Verb): Promise<void> =>
    action.run(() => api(`${path}/${verb}`, { method: 'POST' }).finally(reload));

  return (
    <div className="stack">
      <div className="row spread">
        <div className="row">
          <h1>
            <Link className="crumb" href="/console/campaigns">
              Campaigns
            </Link>
            {campaign && ` / ${campaign.list ?? campaign.flow}`}
          </h1>
          {campaign && <Reality simulated={campaign.simulated} />}
          <span role="status">{campaign && <Status status={campaign.status} />}</span>
        </div>
        {campaign && <Controls campaign={campaign} send={send} />}
      </div>
      <Problem message={action.error ?? error} />
      {campaign && (
        <>
          <RealityNotice {...campaign} />
          <div className="with-aside">
            <Results campaign={campaign} />
            <Details campaign={campaign} />
          </div>
          {campaign.contacts.refused > 0 && <RefusedContacts campaign={campaign} />}
          <Contacts campaign={campaign} onChange={reload} />
          <h2>Attempts</h2>
          {/* Made anew at the end, so that the last attempts are read at once. */}
          <Attempts key={String(isOver(campaign))} campaign={campaign} />
        </>
      )}
    </div>
  );
}
