import type { ReactNode } from 'react';

export const Campaigns = (_props: { id?: string }): ReactNode => <h1>Campaigns</h1>;
