import { type ReactNode, useId } from 'react';
import { Link } from '../router.js';
import { figure, share } from './wording.js';
import './parts.css';

/** A card with a heading. `aside` stands opposite the heading. */
export function Panel(props: { title: string; aside?: ReactNode; children: ReactNode }): ReactNode {
  const heading = useId();
  return (
    <section className="card stack" aria-labelledby={heading}>
      <div className="row spread">
        <h2 id={heading}>{props.title}</h2>
        {props.aside}
      </div>
      {props.children}
    </section>
  );
}

/** A table that is too wide or too long, which the keyboard can scroll too. */
export const Scroller = ({ label, children }: { label: string; children: ReactNode }): ReactNode => (
  // biome-ignore lint/a11y/noNoninteractiveTabindex: Safari scrolls by keyboard only what has the focus.
  <section className="table-frame" aria-label={label} tabIndex={0}>
    {children}
  </section>
);

/** A page's headline figures: a name, a value, and perhaps a note. */
export const Tiles = ({ tiles }: { tiles: readonly [string, string, string?][] }): ReactNode => (
  <dl className="card tiles">
    {tiles.map(([name, value, note]) => (
      <div key={name}>
        <dt>{name}</dt>
        <dd>
          <strong>{value}</strong> {note && <span>{note}</span>}
        </dd>
      </div>
    ))}
  </dl>
);

/** Names with their values. One with no value is left out. */
export const Facts = ({ facts }: { facts: Readonly<Record<string, ReactNode>> }): ReactNode => (
  <dl className="facts">
    {Object.entries(facts)
      .filter(([, value]) => value)
      .map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
  </dl>
);

export interface Share {
  readonly name: string;
  readonly count: number;
  readonly href?: string;
}

/** The parts of a whole, each with a bar. */
export function Shares({ shares }: { shares: readonly Share[] }): ReactNode {
  const total = shares.reduce((sum, { count }) => sum + count, 0);
  return (
    <ul className="shares">
      {shares.map(({ name, count, href }) => (
        <li key={name}>
          <span>{href ? <Link href={href}>{name}</Link> : name}</span>
          <svg aria-hidden="true">
            <rect width="100%" />
            <rect width={`${total && (100 * count) / total}%`} />
          </svg>
          <span className="number">{figure(count)}</span>
          <span className="number muted">{share(count, total)}</span>
        </li>
      ))}
    </ul>
  );
}
