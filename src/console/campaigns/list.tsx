import type { ReactNode } from 'react';
import type { CampaignStatus } from '../../server/api/campaign-shapes.js';
import { useApi } from '../api.js';
import { Empty } from '../empty.js';
import { Problem, Reality, Status } from '../parts/marks.js';
import { useEvery } from '../parts/use-every.js';
import { moment } from '../parts/wording.js';
import { campaignPage } from '../records/query.js';
import { Link, useQuery } from '../router.js';
import { Progress } from './progress.js';

const PAGE = 25;
const REFRESH = 2000;

export function CampaignList(): ReactNode {
  const asked = new URLSearchParams({ limit: String(PAGE + 1), before: useQuery().get('before') ?? '' });
  const { data, error, reload } = useApi<{ campaigns: CampaignStatus[] }>(`/api/campaigns?${asked}`);
  useEvery(REFRESH, reload);
  const campaigns = data?.campaigns.slice(0, PAGE);

  return (
    <div className="stack">
      <div className="row spread">
        <h1>Campaigns</h1>
        <div className="row">
          <Link className="button" href="/console/records/dnc">
            Do-not-call list
          </Link>
          <Link className="button primary" href="/console/campaigns/new">
            New campaign
          </Link>
        </div>
      </div>
      <Problem message={error} />
      {campaigns?.length === 0 && (
        <div className="card">
          <Empty title="No campaigns yet">
            A campaign calls a list of people who agreed to be called. You see its plan before anything
            starts, and can rehearse it with simulated calls.
          </Empty>
        </div>
      )}
      {campaigns && campaigns.length > 0 && (
        <ul className="card campaigns">
          {campaigns.map(({ id, flow, list, simulated, status, contacts, createdAt }) => (
            <li key={id}>
              <div>
                <Link href={campaignPage(id)}>{list ? `${flow} · ${list}` : flow}</Link>
                <p className="muted">{moment(createdAt, { seconds: false })}</p>
              </div>
              <div className="row">
                <Reality simulated={simulated} />
                <Status status={status} />
              </div>
              <Progress contacts={contacts} />
            </li>
          ))}
        </ul>
      )}
      {data && data.campaigns.length > PAGE && (
        <Link href={`/console/campaigns?before=${campaigns?.at(-1)?.id}`}>Older campaigns</Link>
      )}
    </div>
  );
}
