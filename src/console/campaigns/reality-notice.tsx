import type { ReactNode } from 'react';

export function RealityNotice({ simulated, purpose }: { simulated: boolean; purpose: string }): ReactNode {
  return (
    <p className={`notice ${simulated ? 'info' : 'warn'}`}>
      {simulated ? (
        <>
          <strong>Simulated calls.</strong> The local carrier plays the contacts, and no phone rings.
        </>
      ) : (
        <>
          <strong>Real calls.</strong> They go through your Twilio account, and people’s phones ring.
        </>
      )}
      {purpose === 'emergency' && ' As an emergency, it ignores calling hours, the daily cap and consent.'}
    </p>
  );
}
