import { type ReactNode, useState } from 'react';
import { send } from '../api.js';
import { changeQuery } from '../router.js';
import { Dialog } from './dialog.js';

export function NewFlow({ className }: { className: string }): ReactNode {
  const [name, setName] = useState<string>();

  async function create(): Promise<void> {
    const flow = name?.trim();
    await send('POST', '/api/editor/flows', { name: flow });
    changeQuery({ flow });
  }

  return (
    <>
      <button type="button" className={className} onClick={() => setName('')}>
        New flow
      </button>
      {name !== undefined && (
        <Dialog
          title="Start a new flow"
          verb="Create"
          ready={name.trim() !== ''}
          onSubmit={create}
          onClose={() => setName(undefined)}
        >
          <label className="field">
            <span>Name</span>
            <input
              value={name}
              placeholder="front-desk"
              autoComplete="off"
              onChange={({ target }) => setName(target.value)}
            />
          </label>
          <p className="muted">It starts as a small menu, and answers calls at once.</p>
        </Dialog>
      )}
    </>
  );
}
