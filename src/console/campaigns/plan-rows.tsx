import { type ReactNode, type SubmitEvent, useEffect, useRef } from 'react';
import type { CampaignPlan } from '../../server/api/campaign-shapes.js';
import { Panel, Scroller } from '../parts/panels.js';
import { figure, moment } from '../parts/wording.js';
import { inFormWords } from './labels.js';

interface Props {
  readonly plan: CampaignPlan;
  hear(contact: string): void;
}

interface Person {
  readonly row: number;
  readonly name?: string | null;
  readonly phone?: string | null;
}

const WAITS = { lead: '', hours: ', when calling hours open', cap: ', after the number’s daily cap' };

export const when = (time: string): string => moment(time, { seconds: false });

/** A table of people. Each row starts with who it is, and goes on with the cells that `rest` gives. */
export function People<Row extends Person>(props: {
  label: string;
  headings: readonly string[];
  rows: readonly Row[];
  rest(row: Row): ReactNode;
}): ReactNode {
  return (
    <Scroller label={`Table of rows: ${props.label}`}>
      <table className="people">
        <thead>
          <tr>
            {['Row', 'Name', 'Phone', ...props.headings].map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {props.rows.map((person) => (
            <tr key={person.row}>
              <td data-label="Row">{person.row}</td>
              <td>{person.name && <strong>{person.name}</strong>}</td>
              <td>{person.phone}</td>
              {props.rest(person)}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}

const partOf = (count: number, shown: number): ReactNode =>
  count > shown && <span className="muted">{`The first ${figure(shown)} of ${figure(count)}`}</span>;

export function Uncalled({ plan: { counts, refused } }: Pick<Props, 'plan'>): ReactNode {
  if (!counts.refused) return null;
  return (
    <Panel title="Refused" aside={partOf(counts.refused, refused.length)}>
      <People
        label="Refused"
        headings={['Why']}
        rows={refused}
        rest={({ reason }) => <td className="why">{inFormWords(reason)}</td>}
      />
    </Panel>
  );
}

export function ToCall({ plan: { counts, accepted }, hear }: Props): ReactNode {
  if (!counts.accepted) return null;
  const timed = accepted.some(({ due }) => due);
  return (
    <Panel title="To call" aside={partOf(counts.accepted, accepted.length)}>
      <People
        label="To call"
        headings={[...(timed ? ['Due, in your time'] : []), 'First call, in your time', 'Message']}
        rows={accepted}
        rest={({ row, name, due, deferredUntil, waitsFor = 'lead', note }) => (
          <>
            {timed && <td data-label="Due">{due && when(due)}</td>}
            <td className="why" data-label="First call:">
              {deferredUntil ? `From ${when(deferredUntil)}${WAITS[waitsFor]}` : 'At the start'}
              {note && `. ${note}`}
            </td>
            <td>
              <button
                type="button"
                aria-label={`Show the message for ${name ?? `row ${row}`}`}
                onClick={() => hear(String(row))}
              >
                Show
              </button>
            </td>
          </>
        )}
      />
    </Panel>
  );
}

export function Opening({ plan: { opening, openingFor, counts, accepted }, hear }: Props): ReactNode {
  const text = useRef<HTMLParagraphElement>(null);
  const shown = useRef(openingFor);
  useEffect(() => {
    if (shown.current?.row !== openingFor?.row) text.current?.scrollIntoView({ block: 'nearest' });
    shown.current = openingFor;
  }, [openingFor]);
  if (!openingFor) return null;

  function find(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    hear(String(new FormData(event.currentTarget).get('contact')));
  }

  return (
    <Panel title={`What row ${openingFor.row} hears first`} aside={<strong>{openingFor.name}</strong>}>
      <p ref={text} className="opening" aria-live="polite">
        {opening}
      </p>
      {counts.accepted > accepted.length && (
        <form className="row" onSubmit={find}>
          <input
            name="contact"
            aria-label="Another row, name or number"
            placeholder="Row, name or number"
            required
          />
          <button type="submit">Show the message</button>
        </form>
      )}
    </Panel>
  );
}
