import { type ReactNode, useDeferredValue, useEffect, useState } from 'react';
import type { CampaignStatus, ContactPage, Result } from '../../server/api/campaign-shapes.js';
import { api, useApi } from '../api.js';
import { Confirm } from '../parts/confirm.js';
import { Problem, Status } from '../parts/marks.js';
import { Panel } from '../parts/panels.js';
import { useAction } from '../parts/use-action.js';
import { counted } from '../parts/wording.js';
import { inFormWords } from './labels.js';
import { People, when } from './plan-rows.js';

const PAGE = '50';
const VIEWS = { '': 'Everyone', waiting: 'Waiting', done: 'With a result', refused: 'Refused' };

/** A page of a campaign's contacts. It is read again whenever `changes` is another. */
function useContacts(id: string, filter: Readonly<Record<string, string>>, changes: unknown) {
  const asked = String(new URLSearchParams({ ...filter, limit: PAGE }));
  const [turned, setTurned] = useState({ asked, after: [0] });
  const after = turned.asked === asked ? turned.after : [0];
  const page = useApi<ContactPage>(`/api/campaigns/${id}/contacts?${asked}&after=${after.at(-1)}`);
  // biome-ignore lint/correctness/useExhaustiveDependencies: `changes` only says when to read again.
  useEffect(() => void page.reload(), [changes]);
  const next = page.data?.next;
  const pager = (next || after.length > 1) && (
    <div className="row">
      <button
        type="button"
        disabled={after.length < 2}
        onClick={() => setTurned({ asked, after: after.slice(0, -1) })}
      >
        Earlier rows
      </button>
      <button
        type="button"
        disabled={!next}
        onClick={() => next && setTurned({ asked, after: [...after, next] })}
      >
        Later rows
      </button>
    </div>
  );
  return { ...page, pager };
}

/** The people whom staff must reach by hand, with all that the list said of them. */
export function RefusedContacts({ campaign: { id, contacts } }: { campaign: CampaignStatus }): ReactNode {
  const { data, error, pager } = useContacts(id, { status: 'refused' }, contacts.refused);
  const details = ({ fields }: Result): string =>
    Object.entries(fields)
      .flatMap(([name, value]) => (value ? `${name.replaceAll('_', ' ')}: ${value}` : []))
      .join(' · ');
  return (
    <Panel
      title="Not called"
      aside={<span className="muted">{counted(contacts.refused, 'row')} to see to by hand</span>}
    >
      <Problem message={error} />
      <People
        label="Not called"
        headings={['Why, and what the list says']}
        rows={data?.contacts ?? []}
        rest={(contact) => (
          <td className="why">
            {inFormWords(contact.reason ?? '')}
            <p className="muted">{details(contact)}</p>
          </td>
        )}
      />
      {pager}
    </Panel>
  );
}

function detailsOf({ nextCallAt, reason, finallyReason }: Result): string {
  const next = nextCallAt && `Next call: ${when(nextCallAt)}.`;
  return [inFormWords(reason ?? ''), next, finallyReason && `Afterwards: ${finallyReason}`]
    .filter(Boolean)
    .join(' ');
}

export function Contacts({ campaign, onChange }: { campaign: CampaignStatus; onChange(): void }): ReactNode {
  const { id, contacts, finallyFailed } = campaign;
  const [status, setStatus] = useState('');
  const [typed, setTyped] = useState('');
  const search = useDeferredValue(typed);
  const { data, error, pager, reload } = useContacts(
    id,
    { status, search },
    JSON.stringify([contacts, finallyFailed]),
  );
  const [withdrawing, setWithdrawing] = useState<Result>();
  const action = useAction();
  const who = ({ name, row }: Result): string => name ?? `row ${row}`;
  const withdraw = ({ row }: Result): Promise<void> =>
    action.run(() =>
      api(`/api/campaigns/${id}/contacts/${row}`, { method: 'DELETE' }).finally(reload).finally(onChange),
    );
  const timed = data?.contacts.some(({ due }) => due);

  const filters = (
    <div className="row">
      <input
        type="search"
        aria-label="Find a contact"
        placeholder="Name or number"
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
      />
      <select aria-label="Show" value={status} onChange={({ target }) => setStatus(target.value)}>
        {Object.entries(VIEWS).map(([value, words]) => (
          <option key={value} value={value}>
            {words}
          </option>
        ))}
        {finallyFailed !== undefined && <option value="finally-failed">A step failed afterwards</option>}
      </select>
    </div>
  );

  return (
    <Panel title="Contacts" aside={filters}>
      <Problem message={action.error ?? error} />
      {data?.contacts.length === 0 ? (
        <p className="muted">No contact fits.</p>
      ) : (
        <People
          label="Contacts"
          headings={[...(timed ? ['Due, in your time'] : []), 'Result', 'Details', 'Action']}
          rows={data?.contacts ?? []}
          rest={(contact) => (
            <>
              {timed && <td data-label="Due">{contact.due && when(contact.due)}</td>}
              <td>
                <Status status={contact.outcome} />
              </td>
              <td className="why">{detailsOf(contact) || null}</td>
              <td>
                {['waiting', 'calling'].includes(contact.outcome) && (
                  <button
                    type="button"
                    aria-label={`Withdraw ${who(contact)}`}
                    onClick={() => setWithdrawing(contact)}
                  >
                    Withdraw…
                  </button>
                )}
              </td>
            </>
          )}
        />
      )}
      {pager}
      {withdrawing && (
        <Confirm
          title={`Withdraw ${who(withdrawing)}?`}
          verb="Withdraw"
          onConfirm={() => withdraw(withdrawing)}
          onClose={() => setWithdrawing(undefined)}
        >
          <p>
            Row {withdrawing.row} will get no call or text from this campaign, even if a later list has it
            again. Other rows with the same number are still called.
          </p>
        </Confirm>
      )}
    </Panel>
  );
}
