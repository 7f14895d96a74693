import { setImmediate as breathe } from 'node:timers/promises';
import type { CampaignRow } from '../store/campaign-tables.js';
import { isSimulated } from '../store/carriers.js';
import type { Seal } from '../store/seal.js';
import type { Db } from '../store/tables.js';
import { answersIn } from './dialer/settle.js';
import { toCsv } from './spreadsheet.js';

export interface Result {
  readonly row: number;
  readonly phone: string | null;
  /** `waiting` or `calling` until the contact has its one result. */
  readonly outcome: string;
  readonly attempts: number;
  readonly reason: string | null;
  readonly call: string | null;
  readonly fields: Readonly<Record<string, unknown>>;
  readonly answers: Readonly<Record<string, unknown>>;
}

const PAGE = 500;
const COLUMNS = ['row', 'phone', 'outcome', 'attempts', 'reason', 'calls', 'call'];

/** Every row of a campaign's list, in order, a page at a time. */
export async function* resultsOf(db: Db, seal: Seal, campaign: CampaignRow): AsyncGenerator<Result[]> {
  for (let after = { row: -1, key: 0 }; ; await breathe()) {
    const { row, key } = after;
    const page = await db
      .selectFrom('contacts')
      .leftJoin('calls', (join) =>
        join.onRef('calls.id', '=', 'contacts.call').on('calls.carrier', '=', campaign.carrier),
      )
      .leftJoin('regions', 'regions.key', 'contacts.region')
      .selectAll('contacts')
      .select(['calls.snapshot', 'regions.reason as held'])
      .where('contacts.campaign', '=', campaign.id)
      .where('row', '>=', row)
      .where((contact) => contact('row', '>', row).or('contacts.key', '>', key))
      .orderBy('row')
      .orderBy('contacts.key')
      .limit(PAGE)
      .execute();
    const last = page.at(-1);
    if (!last) return;
    after = last;
    yield page.map(({ row, phone, status, outcome, attempts, reason, held, call, fields, snapshot }) => {
      const waiting = status === 'waiting';
      const result =
        waiting && campaign.status === 'cancelled'
          ? { outcome: 'cancelled', reason: 'The campaign was cancelled.' }
          : { outcome: outcome ?? status, reason: reason ?? (waiting ? held : null) };
      return {
        row,
        phone,
        ...result,
        attempts,
        call,
        fields: JSON.parse(fields),
        answers: snapshot ? answersIn(seal, snapshot) : {},
      };
    });
  }
}

const own = (record: Readonly<Record<string, unknown>>, name: string): unknown =>
  Object.hasOwn(record, name) ? record[name] : undefined;

/** The results as CSV. An answer or a column of the list whose name is taken gets `answer.` or `contact.` before it. */
export async function* resultsCsv(db: Db, seal: Seal, campaign: CampaignRow): AsyncGenerator<string> {
  const answers: string[] = JSON.parse(campaign.answers);
  const fields = (JSON.parse(campaign.fields) as string[]).filter((name) => name !== 'phone');
  const taken = [...COLUMNS, ...answers];
  const calls = isSimulated(campaign.carrier) ? 'simulated' : 'real';
  yield toCsv([
    [
      ...COLUMNS,
      ...answers.map((name) => (COLUMNS.includes(name) ? `answer.${name}` : name)),
      ...fields.map((name) => (taken.includes(name) ? `contact.${name}` : name)),
    ],
  ]);
  for await (const page of resultsOf(db, seal, campaign)) {
    yield toCsv(
      page.map((result) => [
        ...[result.row, result.phone, result.outcome, result.attempts, result.reason, calls, result.call],
        ...answers.map((name) => own(result.answers, name)),
        ...fields.map((name) => own(result.fields, name)),
      ]),
    );
  }
}
