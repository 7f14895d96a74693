import type { ReactNode } from 'react';
import { Campaign } from './campaign.js';
import { CampaignList } from './list.js';
import { NewCampaign } from './new.js';
import './campaigns.css';

export function Campaigns({ id }: { id?: string }): ReactNode {
  if (!id) return <CampaignList />;
  return id === 'new' ? <NewCampaign /> : <Campaign id={id} />;
}
