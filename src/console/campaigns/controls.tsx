import { type ReactNode, useState } from 'react';
import type { CampaignStatus } from '../../server/api/campaign-shapes.js';
import { Confirm } from '../parts/confirm.js';
import { counted } from '../parts/wording.js';
import { Link } from '../router.js';
import { isOver } from './progress.js';

export type Verb = 'pause' | 'resume' | 'cancel';

/** Pausing is one click. Cancelling, and ringing real phones again, are asked about first. */
export function Controls({
  campaign,
  send,
}: {
  campaign: CampaignStatus;
  send(verb: Verb): void;
}): ReactNode {
  const { id, status, simulated, contacts } = campaign;
  const [asking, ask] = useState<Verb>();
  const waiting = counted(contacts.waiting, 'waiting contact');
  const dialog = { onConfirm: () => asking && send(asking), onClose: () => ask(undefined) };
  const resume = (): void => (simulated ? send('resume') : ask('resume'));

  return (
    <div className="row">
      {(status === 'running' || status === 'paused') && (
        <button
          type="button"
          className="primary"
          onClick={status === 'paused' ? resume : () => send('pause')}
        >
          {status === 'paused' ? 'Resume' : 'Pause'}
        </button>
      )}
      {!isOver(campaign) && (
        <button type="button" onClick={() => ask('cancel')}>
          Cancel…
        </button>
      )}
      {status !== 'cancelled' && status !== 'loading' && (
        <Link className="button" href={`/console/campaigns/new?to=${id}`}>
          Add contacts
        </Link>
      )}
      <a className="button" href={`/api/campaigns/${id}/export`} download>
        Download results
      </a>
      {asking === 'resume' && (
        <Confirm title="Resume real calls?" verb="Resume real calls" {...dialog}>
          <p>Phones will ring again, for {waiting}.</p>
        </Confirm>
      )}
      {asking === 'cancel' && (
        <Confirm title="Cancel this campaign?" verb="Cancel the campaign" {...dialog}>
          <p>It cannot be resumed, and {waiting} will not be called. The results so far are kept.</p>
        </Confirm>
      )}
    </div>
  );
}
