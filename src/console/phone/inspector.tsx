import { type ReactNode, useState } from 'react';
import type { Progress } from '../../server/console/protocol.js';
import { Empty } from '../empty.js';
import { Scroller } from './scroller.js';

const TABS = ['Variables', 'TwiML'] as const;

/** Puts each verb on a line of its own. What is inside a Say stays as it is, since its spaces are spoken. */
function indented(xml: string): string {
  let depth = 0;
  const parts = xml.match(/<Say\b.*?<\/Say>|<(\w+)\b[^>]*(?<!\/)>[^<]*<\/\1>|<[^>]*>|[^<]+/gs) ?? [];
  return parts
    .map((part) => {
      if (part.startsWith('</')) depth--;
      const line = '  '.repeat(Math.max(depth, 0)) + part;
      if (/^<\w[^>]*(?<!\/)>$/.test(part)) depth++;
      return line;
    })
    .join('\n');
}

function Variables({ standing }: Pick<Progress, 'standing'>): ReactNode {
  const entries = Object.entries(standing?.variables ?? {});
  if (!entries.length)
    return <Empty title="No variables yet">What a call collects and sets shows here.</Empty>;
  return (
    <dl className="phone-variables">
      {entries.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{JSON.stringify(value, null, 1)?.replace(/\n */g, ' ')}</dd>
        </div>
      ))}
    </dl>
  );
}

function Twiml({ replies }: { replies: readonly Progress[] }): ReactNode {
  const turns = [...replies.filter(({ twiml }) => twiml.length).entries()].reverse();
  if (!turns.length) return <Empty title="No TwiML yet">Each turn's reply to the carrier shows here.</Empty>;
  return turns.map(([index, { lines, twiml }]) => (
    <details key={index} className="twiml" open={index === turns.length - 1}>
      <summary>
        Turn {index + 1} <span className="muted">{index ? lines[0]?.text : 'The call begins'}</span>
      </summary>
      <pre>{twiml.map(indented).join('\n\n')}</pre>
    </details>
  ));
}

export function Inspector({ replies }: { replies: readonly Progress[] }): ReactNode {
  const [tab, setTab] = useState<(typeof TABS)[number]>('Variables');
  const standing = replies.at(-1)?.standing;
  return (
    <div className="card panel inspector">
      <header>
        <div className="tabs">
          {TABS.map((name) => (
            <button key={name} type="button" aria-pressed={name === tab} onClick={() => setTab(name)}>
              {name}
            </button>
          ))}
        </div>
        {standing?.outcome && <span className="badge info">Outcome: {standing.outcome}</span>}
      </header>
      <Scroller label={tab}>
        {tab === 'TwiML' ? <Twiml replies={replies} /> : <Variables standing={standing} />}
      </Scroller>
    </div>
  );
}
