import { type ReactNode, useEffect, useRef, useState } from 'react';
import { Confirm } from '../parts/confirm.js';
import { Problem } from '../parts/marks.js';
import { Tiles } from '../parts/panels.js';
import { useAction } from '../parts/use-action.js';
import { counted, figure } from '../parts/wording.js';
import { campaignPage } from '../records/query.js';
import { navigate } from '../router.js';
import { type Draft, replan, start } from './draft.js';
import { inFormWords } from './labels.js';
import { Opening, ToCall, Uncalled } from './plan-rows.js';
import { RealityNotice } from './reality-notice.js';
import { Wordings } from './wordings.js';

export function Plan({ draft: first }: { draft: Draft }): ReactNode {
  const [draft, setDraft] = useState(first);
  const { plan, options } = draft;
  const { simulated, counts, waiting, wordings } = plan;
  const starting = useAction();
  const replanning = useAction();
  const [asking, setAsking] = useState(false);
  const [ticked, setTicked] = useState<readonly string[]>([]);
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);

  const contacts = counted(counts.accepted, 'contact');
  const verb = draft.to ? 'Add' : 'Start';
  const begin = (): Promise<void> =>
    starting.run(async () => navigate(campaignPage((await start(draft)).id)));
  const unticked = wordings.map(({ text }) => text).filter((text) => !ticked.includes(text));

  const hear = (contact: string): Promise<void> =>
    replanning.run(async () => {
      const { opening, openingFor } = await replan(draft, { hear: contact });
      setDraft({ ...draft, plan: { ...plan, opening, openingFor } });
    });

  const refuseUnticked = (): Promise<void> =>
    replanning.run(async () => {
      // Commas part the wordings, and punctuation makes no difference to one.
      const refused = unticked.map((text) => text.replaceAll(',', ' '));
      const more = {
        consentExcept: [...(options.consentExcept ? [options.consentExcept] : []), ...refused].join(','),
      };
      setDraft({ ...draft, options: { ...options, ...more }, plan: await replan(draft, more) });
    });

  const tiles = [
    ['To call at the start', counts.accepted - counts.deferred, true],
    ['To call nearer the time', waiting.lead, false],
    ['To wait for calling hours', waiting.hours, true],
    ['To wait for the daily cap', waiting.cap, false],
    ['In the campaign already', plan.known, false],
    ['Refused', counts.refused, true],
  ] as const;

  return (
    <div className="stack plan">
      <div className="row spread">
        <h2 ref={heading} tabIndex={-1}>
          The plan
        </h2>
        <button
          type="button"
          className={simulated ? 'primary' : 'danger'}
          disabled={
            !(counts.accepted || (draft.to && counts.refused)) || plan.blocked !== null || unticked.length > 0
          }
          onClick={simulated ? begin : () => setAsking(true)}
        >
          {starting.busy
            ? 'Storing the list…'
            : simulated
              ? `${verb} simulated calls`
              : `${verb} real calls…`}
        </button>
      </div>
      <Problem message={starting.error ?? replanning.error} />
      <RealityNotice {...plan} />
      {plan.warnings
        .filter((warning) => !warning.includes('--consent-only'))
        .map((warning) => (
          <p key={warning} className="notice warn">
            {inFormWords(warning)}
          </p>
        ))}
      <Wordings wordings={wordings} ticked={ticked} onChange={setTicked} refuseOthers={refuseUnticked} />
      <Tiles
        tiles={tiles.flatMap(([name, count, always]): [string, string][] =>
          count || always ? [[name, figure(count)]] : [],
        )}
      />
      <Uncalled plan={plan} />
      <Opening plan={plan} hear={hear} />
      <ToCall plan={plan} hear={hear} />
      {asking && (
        <Confirm
          title={`Call ${contacts} for real?`}
          verb={`${verb} real calls`}
          phrase={`call ${counts.accepted}`}
          onConfirm={begin}
          onClose={() => setAsking(false)}
        >
          <p>
            The flow <strong>{options.flow ?? 'of this campaign'}</strong> will ring {contacts} from{' '}
            <strong>{options.name}</strong>, and Twilio charges for the calls. You can pause the campaign, but
            a call cannot be taken back.
          </p>
        </Confirm>
      )}
    </div>
  );
}
