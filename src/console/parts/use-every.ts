import { useEffect } from 'react';

/** Runs `work` at intervals while the tab is in view. Without an interval it never does. */
export function useEvery(interval: number | undefined, work: () => void): void {
  useEffect(() => {
    if (interval === undefined) return;
    const timer = setInterval(() => document.hidden || work(), interval);
    return () => clearInterval(timer);
  }, [interval, work]);
}
