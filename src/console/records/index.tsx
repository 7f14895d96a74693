import type { ReactNode } from 'react';
import { Empty } from '../empty.js';
import { useLive } from '../live.js';
import { Link } from '../router.js';
import { DoNotCall } from './dnc.js';
import { useRows } from './rows.js';
import { Table } from './table.js';

const TITLES = { events: 'Events', attempts: 'Attempts', dnc: 'Do-not-call list' };

function Events(): ReactNode {
  const rows = useRows('events');
  const empty = (
    <Empty title="No events yet">All that is said, heard and done in a call is listed here.</Empty>
  );
  return <Table list="events" rows={rows} empty={empty} />;
}

function Attempts(): ReactNode {
  const rows = useRows('attempts');
  useLive('calls', rows.reload);
  const empty = (
    <Empty title="No attempts yet">
      Each call that a <Link href="/console/campaigns">campaign</Link> places is listed here.
    </Empty>
  );
  return <Table list="attempts" rows={rows} empty={empty} />;
}

export function Records({ list = 'events' }: { list?: string }): ReactNode {
  return (
    <div className="stack">
      <div className="row spread">
        <h1>Records</h1>
        <nav className="tabs" aria-label="Lists">
          {Object.entries(TITLES).map(([name, title]) => (
            <Link
              key={name}
              href={`/console/records/${name}`}
              aria-current={name === list ? 'page' : undefined}
            >
              {title}
            </Link>
          ))}
        </nav>
      </div>
      {list === 'events' && <Events />}
      {list === 'attempts' && <Attempts />}
      {list === 'dnc' && <DoNotCall />}
      {!Object.hasOwn(TITLES, list) && (
        <Empty title="There is no such list">
          Calls have <Link href={`/console/calls${location.search}`}>a page of their own</Link>.
        </Empty>
      )}
    </div>
  );
}
