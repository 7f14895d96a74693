import { type ReactNode, useEffect, useRef } from 'react';
import type { Line } from '../../server/console/protocol.js';
import { Scroller } from './scroller.js';

const SPEAKERS: Partial<Record<Line['by'], string>> = { caller: 'You: ', flow: 'Flow: ' };

export function Transcript({ lines, children }: { lines: readonly Line[]; children: ReactNode }): ReactNode {
  const log = useRef<HTMLElement>(null);
  useEffect(() => {
    if (lines.length) log.current?.scrollTo(0, log.current.scrollHeight);
  }, [lines]);

  return (
    <Scroller ref={log} role="log" label="Transcript" className="phone-log">
      {[...lines.entries()].map(([number, { by, text, language }]) => (
        <p key={number} className={`by-${by}`} dir="auto">
          <span className="unseen">{SPEAKERS[by]}</span>
          <span lang={language}>{text}</span>
        </p>
      ))}
      {children}
    </Scroller>
  );
}
