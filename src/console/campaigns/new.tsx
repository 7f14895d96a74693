import { type ReactNode, type SubmitEvent, useRef, useState } from 'react';
import type { FlowSummary } from '../../server/console/protocol.js';
import { useApi } from '../api.js';
import { useLive } from '../live.js';
import { Problem } from '../parts/marks.js';
import { useAction } from '../parts/use-action.js';
import { Link, useQuery } from '../router.js';
import { type Draft, draftFrom } from './draft.js';
import { AdditionFields, CampaignFields } from './form.js';
import { Plan } from './plan.js';

export function NewCampaign(): ReactNode {
  const flows = useApi<FlowSummary[]>('/api/flows');
  const to = useQuery().get('to') ?? undefined;
  const planning = useAction();
  const [draft, setDraft] = useState<Draft>();
  const edits = useRef(0);
  useLive('flows', flows.reload);

  /** A plan is shown only beside the very form that it was made from. */
  function forget(): void {
    edits.current++;
    setDraft(undefined);
  }

  function plan(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget);
    planning.run(async () => {
      forget();
      const asked = edits.current;
      const made = await draftFrom(form, to);
      if (asked === edits.current) setDraft(made);
    });
  }

  return (
    <div className="stack">
      <h1>
        <Link className="crumb" href="/console/campaigns">
          Campaigns
        </Link>
        {to ? ' / Add contacts' : ' / New'}
      </h1>
      <form className="card stack" onSubmit={plan} onChange={forget}>
        {to ? (
          <AdditionFields />
        ) : (
          <CampaignFields flows={flows.data?.filter(({ version }) => version) ?? []} />
        )}
        <Problem message={flows.error ?? planning.error} />
        <div className="row">
          <button type="submit" className={draft ? '' : 'primary'}>
            {planning.busy ? 'Reading the list…' : 'See the plan'}
          </button>
          <span className="muted">
            {to
              ? 'Rows that the campaign has already are not added again.'
              : 'Nobody is called until you start it.'}
          </span>
        </div>
      </form>
      {draft && <Plan key={draft.key} draft={draft} />}
    </div>
  );
}
