import { type ReactNode, type SubmitEvent, useState } from 'react';
import type { DncAdded } from '../../server/api/shapes.js';
import { api, send } from '../api.js';
import { Empty } from '../empty.js';
import { useLive } from '../live.js';
import { Confirm } from '../parts/confirm.js';
import { Problem } from '../parts/marks.js';
import { useAction } from '../parts/use-action.js';
import { useRows } from './rows.js';
import { Table } from './table.js';

interface Entry {
  readonly phone: string;
  readonly simulated: boolean;
}

export function DoNotCall(): ReactNode {
  const rows = useRows('dnc');
  const action = useAction();
  const [done, setDone] = useState('');
  const [removing, setRemoving] = useState<Entry>();
  useLive('calls', rows.reload);

  const change = (work: () => Promise<string>): Promise<void> =>
    action.run(async () => {
      setDone('');
      setDone(await work());
      rows.reload();
    });

  function add(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = event.currentTarget;
    const body = Object.fromEntries([...new FormData(form)].filter(([, value]) => value));
    change(async () => {
      const { phone, added } = await send<DncAdded>('POST', '/api/dnc', body);
      form.reset();
      return added ? `${phone} will not be called.` : `${phone} was on the list already.`;
    });
  }

  const remove = ({ phone, simulated }: Entry): Promise<void> =>
    change(async () => {
      await api(`/api/dnc/${encodeURIComponent(phone)}?simulated=${simulated}`, { method: 'DELETE' });
      return simulated ? `The simulated entry of ${phone} is off the list.` : `${phone} is off the list.`;
    });

  return (
    <>
      <form className="card stack" onSubmit={add}>
        <p className="muted">
          No campaign calls these numbers. An entry marked Simulated comes from a trial or a simulated call,
          and stops only simulated calls.
        </p>
        <div className="fields">
          <label className="field">
            <span>Phone number</span>
            <input name="phone" type="tel" placeholder="+1 202 555 0123" autoComplete="off" required />
          </label>
          <label className="field">
            <span>Reason (optional)</span>
            <input name="reason" autoComplete="off" />
          </label>
          <div>
            <button type="submit" className="primary">
              Add to the list
            </button>
          </div>
        </div>
        <Problem message={action.error} />
        <p role="status" className={done ? 'notice good' : 'unseen'}>
          {done}
        </p>
      </form>
      <Table
        list="dnc"
        rows={rows}
        empty={
          <Empty title="Nobody is on the list">
            People who opt out during a call are added at once. <code>wordscript dnc import</code> adds a
            whole file.
          </Empty>
        }
        action={({ phone, simulated }) => (
          <button
            type="button"
            className="quiet"
            aria-label={`Remove ${phone}`}
            onClick={() => setRemoving({ phone, simulated })}
          >
            Remove
          </button>
        )}
      />
      {removing && (
        <Confirm
          title={`Take ${removing.phone} off the list?`}
          verb="Remove"
          onConfirm={() => remove(removing)}
          onClose={() => setRemoving(undefined)}
        >
          <p>
            {removing.simulated
              ? 'Only this simulated entry goes. A real entry for the number stays, and still stops every call.'
              : 'Real campaigns can then call it again. Do this only if its owner has agreed.'}
          </p>
        </Confirm>
      )}
    </>
  );
}
