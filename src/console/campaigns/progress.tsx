import type { ReactNode } from 'react';
import type { CampaignStatus } from '../../server/api/campaign-shapes.js';
import { figure } from '../parts/wording.js';

export const isOver = ({ status }: CampaignStatus): boolean =>
  status === 'completed' || status === 'cancelled';

/** How many of those who may be called have a result. */
export function Progress({
  contacts: { done, total, refused },
}: Pick<CampaignStatus, 'contacts'>): ReactNode {
  return (
    <div className="progress">
      <progress value={done} max={total - refused || 1} aria-label="Contacts with a result" />
      <span>
        {figure(done)} of {figure(total - refused)}
      </span>
    </div>
  );
}
