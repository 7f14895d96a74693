import { useState } from 'react';
import { useLive } from '../live.js';

export interface Action {
  readonly busy: boolean;
  /** Why the last one failed. */
  readonly error?: string;
  /** Does nothing while the last is under way. Buttons stay enabled, so that they keep the focus. */
  run(work: () => Promise<unknown>): Promise<void>;
}

/** Work that the operator sets off. */
export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ busy: false });
  // The server is back or a script has changed, so the cause may be gone.
  useLive('flows', () => setState(({ busy }) => ({ busy })));
  async function run(work: () => Promise<unknown>): Promise<void> {
    if (state.busy) return;
    setState({ busy: true });
    const error = await work().then(
      () => undefined,
      ({ message }: Error) => message,
    );
    setState({ busy: false, error });
  }
  return { ...state, run };
}
