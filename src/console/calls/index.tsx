import type { ReactNode } from 'react';

export const Calls = (_props: { id?: string }): ReactNode => <h1>Calls</h1>;
