import type { ReactNode } from 'react';

const TONES: Readonly<Record<string, string>> = {
  completed: 'good',
  'in-progress': 'accent',
  running: 'accent',
  ringing: 'accent',
  paused: 'warn',
  unknown: 'warn',
  failed: 'bad',
};

/** How a call, an attempt or a campaign stands, in the word that a filter takes. */
export const Status = ({ status }: { status: string }): ReactNode => (
  <span className={`badge ${TONES[status] ?? ''}`}>{status}</span>
);

export const Trial = (): ReactNode => <span className="badge info">Trial</span>;

export const Reality = ({ simulated }: { simulated: boolean }): ReactNode =>
  simulated ? <span className="badge info">Simulated</span> : <span className="badge warn">Real calls</span>;

export const Problem = ({ message }: { message: string | undefined }): ReactNode =>
  message && (
    <p className="notice bad reason" role="alert">
      {message}
    </p>
  );
