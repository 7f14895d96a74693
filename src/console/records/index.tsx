import type { ReactNode } from 'react';

export const Records = (_props: { list?: string }): ReactNode => <h1>Records</h1>;
