import type { ReactNode } from 'react';
import { Status } from '../parts/marks.js';
import { clock, moment } from '../parts/wording.js';
import { Link } from '../router.js';
import { type Column, wordsOf } from './columns.js';

type Kind = Column<unknown>['kind'];

export const classOf = (kind: Kind): string | undefined =>
  kind === 'seconds' ? 'number' : kind === 'number' || kind === 'prose' ? kind : undefined;

function shown(kind: Kind, value: unknown): ReactNode {
  const text = String(value);
  switch (kind) {
    case 'time':
      return <time dateTime={text}>{moment(text)}</time>;
    case 'seconds':
      return clock(Number(value));
    case 'status':
      return <Status status={text} />;
    case 'id':
      return <code title={text}>{text.length > 12 ? `${text.slice(0, 10)}…` : text}</code>;
    case 'trial':
    case 'simulated':
      return <span className={value ? 'badge info' : undefined}>{wordsOf(kind)?.[text]}</span>;
    default:
      return text;
  }
}

export function Cell<Item>(props: { column: Column<Item>; value: unknown; item: Item }): ReactNode {
  const { column, value, item } = props;
  if (value === null || value === '') return <td />;
  const href = column.link?.(String(value), item);
  const content = shown(column.kind, value);
  return <td className={classOf(column.kind)}>{href ? <Link href={href}>{content}</Link> : content}</td>;
}
