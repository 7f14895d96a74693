import { sql } from 'kysely';
import type { Store } from '../store/store.js';
import { type Asked, periodOf, stepOf, stretchesOf } from './period.js';
import type { PromptReport, Report } from './shapes.js';
import { BANDS, type Fact, KINDS, type Kind, QUARTER } from './tally.js';
import { iso, type Period } from './values.js';

type Sum = Required<Fact> & { readonly count: number };

interface Scope extends Period {
  readonly flow: string;
  readonly trials: boolean;
}

const MOST_PHRASES = 20;
const MOST_OUTCOMES = 100;

/** On PostgreSQL, a sum of integers is a decimal. */
const TOTAL = sql<number>`cast(sum(count) as bigint)`;

/** The most frequent first. */
async function sumsOf({ bulk }: Store, scope: Scope): Promise<Sum[]> {
  const stretches = stretchesOf(scope).map(
    ({ span, from, to }) => sql`
      select kind, state, name, target, count from counts
      where flow = ${scope.flow} and kind in (${sql.join(KINDS)}) and span = ${span}
        and at >= ${from} and at < ${to} and trial <= ${Number(scope.trials)}`,
  );
  const { rows } = await sql<Sum>`
    select kind, state, name, target, ${TOTAL} as count from (${sql.join(stretches, sql` union all `)}) as stretches
    group by 1, 2, 3, 4 having sum(count) > 0 order by 5 desc, 2, 3, 4`.execute(bulk);
  return rows;
}

const quartersOf = ({ bulk }: Store, flow: string) =>
  bulk.selectFrom('counts').where('flow', '=', flow).where('kind', '=', 'calls').where('span', '=', QUARTER);

async function callsOf(
  store: Store,
  scope: Scope,
): Promise<Pick<Report, 'trialCalls' | 'step' | 'overTime'>> {
  const { flow, from, to, trials } = scope;
  const step = stepOf(scope);
  const rows = await quartersOf(store, flow)
    .select([sql<number>`cast((at - ${from}) / ${step} as bigint)`.as('point'), 'trial', TOTAL.as('count')])
    .where('at', '>=', from)
    .where('at', '<', to)
    .groupBy(['point', 'trial'])
    .execute();
  const overTime = Array.from({ length: Math.ceil((to - from) / step) }, (_, point) => ({
    at: iso(from + point * step),
    calls: 0,
  }));
  for (const { point, trial, count } of rows) {
    const entry = overTime[point];
    if (entry && (trials || !trial)) entry.calls += count;
  }
  return { trialCalls: totalOf(rows.filter(({ trial }) => trial)), step, overTime };
}

const unmatchedAt = ({ bulk }: Store, scope: Scope, state: string): Promise<PromptReport['unmatched']> =>
  bulk
    .selectFrom('unmatched')
    .select(['text', sql<number>`count(*)`.as('count')])
    .where('flow', '=', scope.flow)
    .where('state', '=', state)
    .where('at', '>=', scope.from)
    .where('at', '<', scope.to)
    .where('trial', '<=', Number(scope.trials))
    .groupBy('text')
    .orderBy('count', 'desc')
    .orderBy('text')
    .limit(MOST_PHRASES)
    .execute();

const totalOf = (sums: readonly { count: number }[]): number =>
  sums.reduce((all, { count }) => all + count, 0);

/** A flow's report, as far as its calls have been counted. */
export async function reportOf(store: Store, flow: string, asked: Asked): Promise<Report> {
  const { trials } = asked;
  const first = await quartersOf(store, flow)
    .select('at')
    .where('trial', '<=', Number(trials))
    .orderBy('at')
    .limit(1)
    .executeTakeFirst();
  const scope = { ...periodOf(asked, first?.at, Date.now()), flow, trials };
  const sums = await sumsOf(store, scope);
  const all = (kind: Kind): Sum[] => sums.filter((sum) => sum.kind === kind);
  const counts = new Map(sums.map(({ kind, state, name, count }) => [`${kind} ${state} ${name}`, count]));
  const count = (kind: Kind, state = '', name = ''): number => counts.get(`${kind} ${state} ${name}`) ?? 0;

  const prompts: PromptReport[] = [];
  for (const { state, count: asked } of all('ask')) {
    const nomatches = count('nomatch', state);
    prompts.push({
      state,
      asked,
      hangups: count('hangup', state),
      silences: count('noinput', state),
      nomatches,
      unmatched: nomatches ? await unmatchedAt(store, scope, state) : [],
    });
  }
  const ended = totalOf(all('band'));
  return {
    flow,
    from: iso(scope.from),
    to: iso(scope.to),
    trials,
    calls: count('calls'),
    ...(await callsOf(store, scope)),
    statuses: all('status').map(({ name, count }) => ({ status: name, count })),
    outcomes: all('outcome')
      .slice(0, MOST_OUTCOMES)
      .map(({ name, count }) => ({ outcome: name || null, count })),
    transfers: all('transfer')
      .filter(({ name }) => !name)
      .map(({ state }) => ({
        state,
        count: count('transfer', state),
        answered: count('transfer', state, 'done'),
        failed: count('transfer', state, 'failed'),
      })),
    duration: {
      total: count('seconds'),
      mean: ended ? Math.round((count('seconds') / ended) * 10) / 10 : null,
      bands: [...BANDS, null].map((under) => ({ under, count: count('band', '', under?.toString()) })),
    },
    transitions: all('transition').map(({ state, name, target, count }) => ({
      from: state,
      event: name,
      to: target,
      count,
    })),
    prompts,
  };
}
