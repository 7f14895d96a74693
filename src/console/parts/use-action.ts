import { useState } from 'react';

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
