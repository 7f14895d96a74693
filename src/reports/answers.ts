import { sql } from 'kysely';
import { IDIOMS } from '../store/dialects.js';
import type { Store } from '../store/store.js';
import { phraseOf } from './batch.js';
import { LISTS } from './lists.js';

/** How many of a flow's latest calls are read. */
const MOST_CALLS = 2000;

export interface StoredAnswer {
  readonly text: string;
  readonly count: number;
  /** At some time it was not understood. */
  readonly missed: boolean;
}

/** What callers said at a prompt in the latest calls, trials too. The most frequent answer comes first. */
export async function answersAt(
  { bulk, dialect }: Store,
  flow: string,
  state: string,
): Promise<StoredAnswer[]> {
  const { from, where, columns } = LISTS.events(IDIOMS[dialect]);
  const [type, text, at] = ['type', 'text', 'state'].map((name) => columns[name]?.value);
  const latest = bulk
    .selectFrom('calls')
    .select('key')
    .where('flow', '=', flow)
    .orderBy('key', 'desc')
    .limit(MOST_CALLS);
  const { rows } = await sql<{ type: string; text: string; count: number }>`
    select ${type} as type, ${text} as text, count(*) as count
    from ${from}
    where ${where} and calls.key in ${latest} and ${at} = ${state} and ${type} in ('heard', 'nomatch')
    group by 1, 2
    order by 1, 2`.execute(bulk);

  const answers = new Map<string, StoredAnswer>();
  // No example changes what keys mean.
  for (const row of rows.filter((each) => !/^[\d*#]*$/.test(each.text ?? ''))) {
    const phrase = phraseOf(row.text);
    const known = answers.get(phrase) ?? { text: phrase, count: 0, missed: false };
    answers.set(
      phrase,
      row.type === 'heard' ? { ...known, count: known.count + row.count } : { ...known, missed: true },
    );
  }
  return [...answers.values()].sort((a, b) => b.count - a.count || a.text.localeCompare(b.text));
}
