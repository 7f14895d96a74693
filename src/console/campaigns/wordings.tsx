import type { ReactNode } from 'react';
import type { CampaignPlan } from '../../server/api/campaign-shapes.js';
import { Panel } from '../parts/panels.js';
import { counted } from '../parts/wording.js';

interface Props {
  readonly wordings: CampaignPlan['wordings'];
  readonly ticked: readonly string[];
  onChange(ticked: readonly string[]): void;
  refuseOthers(): void;
}

/** The operator says of each unclear wording whether it is consent. Nothing starts until each is ticked or refused. */
export function Wordings({ wordings, ticked, onChange, refuseOthers }: Props): ReactNode {
  if (!wordings.length) return null;
  const toggle = (text: string): void =>
    onChange(ticked.includes(text) ? ticked.filter((other) => other !== text) : [...ticked, text]);
  return (
    <Panel title="Do these mean yes?">
      <p>These wordings are not a plain yes. Before you start, tick each one that means “you may call me”.</p>
      <div className="wordings">
        {wordings.map(({ text, count }) => (
          <label key={text}>
            <input type="checkbox" checked={ticked.includes(text)} onChange={() => toggle(text)} />
            <span>
              “{text}” <span className="muted">{counted(count, 'contact')}</span>
            </span>
          </label>
        ))}
      </div>
      <div>
        <button
          type="button"
          disabled={wordings.every(({ text }) => ticked.includes(text))}
          onClick={refuseOthers}
        >
          Do not call the unticked
        </button>
      </div>
    </Panel>
  );
}
