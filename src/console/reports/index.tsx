import type { ReactNode } from 'react';

export const Reports = (): ReactNode => <h1>Reports</h1>;
