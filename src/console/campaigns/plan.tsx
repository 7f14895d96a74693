import { type ReactNode, useEffect, useRef, useState } from 'react';
import { Confirm } from '../parts/confirm.js';
import { Problem } from '../parts/marks.js';
import { Panel, Scroller, Tiles } from '../parts/panels.js';
import { useAction } from '../parts/use-action.js';
import { counted, figure, moment } from '../parts/wording.js';
import { campaignPage } from '../records/query.js';
import { navigate } from '../router.js';
import { type Draft, start } from './draft.js';
import { RealityNotice } from './reality-notice.js';

interface RowsProps {
  readonly title: string;
  /** The heading of the last column. */
  readonly about: string;
  readonly count: number;
  readonly rows: readonly { row: number; phone?: string; text: string }[];
}

function ListRows({ title, about, count, rows }: RowsProps): ReactNode {
  if (!count) return null;
  const part = count > rows.length && `The first ${figure(rows.length)} of ${figure(count)}`;
  return (
    <Panel title={title} aside={part && <span className="muted">{part}</span>}>
      <Scroller label={`Table of rows: ${title}`}>
        <table>
          <thead>
            <tr>
              <th>Row</th>
              <th>Phone</th>
              <th>{about}</th>
            </tr>
          </thead>
          <tbody>
            {rows.map(({ row, phone, text }) => (
              <tr key={row}>
                <td>{row}</td>
                <td>{phone}</td>
                <td>{text}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
    </Panel>
  );
}

export function Plan({ draft }: { draft: Draft }): ReactNode {
  const { plan, options } = draft;
  const { simulated, counts } = plan;
  const starting = useAction();
  const [asking, setAsking] = useState(false);
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);

  const contacts = counted(counts.accepted, 'contact');
  const begin = (): Promise<void> =>
    starting.run(async () => navigate(campaignPage((await start(draft)).id)));
  const accepted = plan.accepted.map(({ row, phone, deferredUntil, note = '' }) => ({
    row,
    phone,
    text: `${deferredUntil ? `From ${moment(deferredUntil, { seconds: false })}` : 'At the start'}${note && `. ${note}`}`,
  }));

  return (
    <div className="stack plan">
      <div className="row spread">
        <h2 ref={heading} tabIndex={-1}>
          The plan
        </h2>
        <button
          type="button"
          className={simulated ? 'primary' : 'danger'}
          disabled={!counts.accepted}
          onClick={simulated ? begin : () => setAsking(true)}
        >
          {starting.busy ? 'Storing the list…' : simulated ? 'Start simulated calls' : 'Start real calls…'}
        </button>
      </div>
      <Problem message={starting.error} />
      <RealityNotice {...plan} />
      {plan.warnings.map((warning) => (
        <p key={warning} className="notice warn">
          {warning}
        </p>
      ))}
      <Tiles
        tiles={[
          ['To call at the start', figure(counts.accepted - counts.deferred)],
          ['To wait for calling hours', figure(counts.deferred)],
          ['Refused', figure(counts.refused)],
        ]}
      />
      {plan.opening && (
        <Panel title={`What row ${plan.accepted[0]?.row} hears first`}>
          <p className="opening">{plan.opening}</p>
        </Panel>
      )}
      <div className="abreast">
        <ListRows
          title="Refused"
          about="Why"
          count={counts.refused}
          rows={plan.refused.map((each) => ({ ...each, text: each.reason }))}
        />
        <ListRows title="To call" about="When, in your time" count={counts.accepted} rows={accepted} />
      </div>
      {asking && (
        <Confirm
          title={`Call ${contacts} for real?`}
          verb="Start real calls"
          phrase={`call ${counts.accepted}`}
          onConfirm={begin}
          onClose={() => setAsking(false)}
        >
          <p>
            The flow <strong>{options.flow}</strong> will ring {contacts} from <strong>{options.name}</strong>
            , and Twilio charges for the calls. You can pause the campaign, but a call cannot be taken back.
          </p>
        </Confirm>
      )}
    </div>
  );
}
