import { type ReactNode, useState } from 'react';
import { Empty } from '../empty.js';
import { useLive } from '../live.js';
import { useRows } from '../records/rows.js';
import { Table } from '../records/table.js';
import { changeQuery, Link, useQuery } from '../router.js';
import { Call } from './call.js';

const KINDS = [
  ['All', undefined],
  ['Real', 'false'],
  ['Trials', 'true'],
] as const;

function CallList(): ReactNode {
  const query = useQuery();
  const rows = useRows('calls');
  // On a busy line the rows move too fast to be chosen, so they can be held still.
  const [live, setLive] = useState(true);
  useLive('calls', () => live && rows.reload());
  const current = query.get('status') === 'in-progress';

  return (
    <div className="stack">
      <div className="row spread page-controls">
        <h1>Calls</h1>
        <div className="tabs">
          {KINDS.map(([title, trial]) => (
            <button
              key={title}
              type="button"
              aria-pressed={(query.get('trial') ?? undefined) === trial}
              onClick={() => changeQuery({ trial, skip: undefined })}
            >
              {title}
            </button>
          ))}
        </div>
        <button
          type="button"
          aria-pressed={current}
          onClick={() => changeQuery({ status: current ? undefined : 'in-progress', skip: undefined })}
        >
          In progress
        </button>
        <label className="row">
          <input
            type="checkbox"
            checked={live}
            onChange={({ target }) => {
              setLive(target.checked);
              rows.reload();
            }}
          />
          Live
        </label>
      </div>
      <Table
        list="calls"
        rows={rows}
        empty={
          <Empty title="No calls yet">
            Each call appears here as it begins. <Link href="/console">Make a trial call</Link> to see one.
          </Empty>
        }
      />
    </div>
  );
}

export const Calls = ({ id }: { id?: string }): ReactNode => (id ? <Call id={id} /> : <CallList />);
