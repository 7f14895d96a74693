import type { ReactNode } from 'react';

export const Phone = (): ReactNode => <h1>Phone</h1>;
