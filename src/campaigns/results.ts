import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { sql } from 'kysely';
import { UserError } from '../contracts/user-error.js';
import type { CampaignRow } from '../store/campaign-tables.js';
import { isSimulated } from '../store/carriers.js';
import { IDIOMS } from '../store/dialects.js';
import type { Seal } from '../store/seal.js';
import type { Store } from '../store/store.js';
import type { Db } from '../store/tables.js';
import { nameReader } from './contacts/names.js';
import { CANCELLED } from './dialer/expiry.js';
import { answersIn } from './dialer/settle.js';
import { toCsv } from './spreadsheet.js';
import { undeliveredTexts } from './status.js';

export interface Result {
  readonly row: number;
  readonly name: string | null;
  readonly phone: string | null;
  /** `waiting` or `calling` until the contact has its one result. */
  readonly outcome: string;
  readonly attempts: number;
  readonly reason: string | null;
  readonly call: string | null;
  /** The moment that the call is about, and for a waiting contact the earliest time of its next call. */
  readonly due: string | null;
  readonly nextCallAt: string | null;
  /** How the script's `finally` went: `waiting`, `done` or `failed`. It is null until the contact has its result. */
  readonly finally: string | null;
  readonly finallyReason: string | null;
  readonly fields: Readonly<Record<string, unknown>>;
  readonly answers: Readonly<Record<string, unknown>>;
}

const PAGE = 500;
const COLUMNS = ['row', 'phone', 'outcome', 'attempts', 'reason', 'calls', 'call'];

const STATUSES = ['waiting', 'calling', 'done', 'refused'] as const;

const FINALLY_FAILED = 'finally-failed';

const iso = (time: number | null): string | null => (time ? new Date(time).toISOString() : null);

/** The carrier's error code for a text of a contact's that did not arrive, or null when none is known to have failed. */
const textError = (db: Db) =>
  undeliveredTexts(db)
    .select(sql<number | null>`coalesce(deliveries.error, 0)`.as('error'))
    .where('deliveries.call', '=', sql<string>`follow_ups.call`)
    .limit(1);

const contactsAfter = (db: Db, campaign: CampaignRow, row: number) =>
  db
    .selectFrom('contacts')
    .leftJoin('calls', (join) =>
      join.onRef('calls.id', '=', 'contacts.call').on('calls.carrier', '=', campaign.carrier),
    )
    .leftJoin('regions', 'regions.key', 'contacts.region')
    .leftJoin('follow_ups', (join) =>
      join.on('follow_ups.id', '=', sql<string>`contacts.campaign || '-' || contacts.key`),
    )
    .selectAll('contacts')
    .select(['follow_ups.status as finally_status', 'follow_ups.reason as finally_reason'])
    .select(['calls.snapshot', 'regions.reason as held', 'regions.due_at as held_until'])
    .select(textError(db).as('text_error'))
    .where('contacts.campaign', '=', campaign.id)
    .where('row', '>', row)
    .orderBy('row');

type Stored = Awaited<ReturnType<ReturnType<typeof contactsAfter>['execute']>>;

function toResults(page: Stored, seal: Seal, campaign: CampaignRow): Result[] {
  const nameOf = nameReader(JSON.parse(campaign.fields));
  return page.map(({ row, phone, status, outcome, attempts, reason, held, call, snapshot, ...stored }) => {
    const cancelled = status === 'waiting' && campaign.status === 'cancelled';
    const waiting = status === 'waiting' && !cancelled;
    const next = Math.max(stored.due_at, stored.held_until ?? 0, campaign.start_at);
    const fields = JSON.parse(stored.fields);
    const undelivered =
      stored.text_error !== null &&
      `A text was not delivered${stored.text_error ? ` (error ${stored.text_error})` : ''}.`;
    return {
      row,
      name: nameOf(fields) || null,
      phone,
      outcome: cancelled ? 'cancelled' : (outcome ?? status),
      reason: cancelled ? CANCELLED : (reason ?? (waiting ? held : null)),
      attempts,
      call,
      due: iso(stored.expires_at),
      nextCallAt: waiting && next > Date.now() ? iso(next) : null,
      finally: undelivered ? 'failed' : stored.finally_status,
      finallyReason: [stored.finally_reason, undelivered].filter(Boolean).join(' ') || null,
      fields,
      answers: snapshot ? answersIn(seal, snapshot) : {},
    };
  });
}

/** Every row of a campaign's list, in order, a page at a time. */
export async function* resultsOf(db: Db, seal: Seal, campaign: CampaignRow): AsyncGenerator<Result[]> {
  for (let after = 0; ; await yieldToEventLoop()) {
    const page = await contactsAfter(db, campaign, after).limit(PAGE).execute();
    const last = page.at(-1);
    if (!last) return;
    after = last.row;
    yield toResults(page, seal, campaign);
  }
}

/** One page of the contacts that have a status, or that have some text in their number or columns. */
export async function contactPage(
  { bulk, dialect }: Store,
  seal: Seal,
  campaign: CampaignRow,
  { after, limit, status, search = '' }: { after: number; limit: number; status?: string; search?: string },
): Promise<{ contacts: Result[]; next: number | null }> {
  let query = contactsAfter(bulk, campaign, after).limit(limit + 1);
  const wanted = STATUSES.find((each) => each === status);
  if (wanted) query = query.where('contacts.status', '=', wanted);
  else if (status === FINALLY_FAILED)
    query = query.where((row) =>
      row.or([row('follow_ups.status', '=', 'failed'), row.exists(textError(bulk))]),
    );
  else if (status) throw new UserError(`status must be one of: ${STATUSES.join(', ')}, ${FINALLY_FAILED}.`);
  // A number is stored as bare digits, however it is typed here.
  const words = /^[\d\s()+.]*\d{3}[\s.-]*\d{4}\s*$|^[\d\s()+.-]{12,}$/.test(search)
    ? [search.replace(/\D/g, '').replace(/^0+/, '')]
    : search.split(/\s+/).filter(Boolean).slice(0, 5);
  for (const word of words)
    query = query.where(
      sql<boolean>`contacts.fields ${IDIOMS[dialect].like} ${`%${word.replace(/[!%_]/g, '!$&')}%`} escape '!'`,
    );
  const page = await query.execute();
  const contacts = toResults(page.slice(0, limit), seal, campaign);
  return { contacts, next: page.length > limit ? (contacts.at(-1)?.row ?? null) : null };
}

const own = (record: Readonly<Record<string, unknown>>, name: string): unknown =>
  Object.hasOwn(record, name) ? record[name] : undefined;

/** The results as CSV. An answer or a column of the list whose name is taken gets `answer.` or `contact.` before it. */
export async function* resultsCsv(
  db: Db,
  seal: Seal,
  campaign: CampaignRow,
  marked: boolean,
): AsyncGenerator<string> {
  const answers: string[] = JSON.parse(campaign.answers);
  const fields = (JSON.parse(campaign.fields) as string[]).filter((name) => name !== 'phone');
  const columns = campaign.has_finally ? [...COLUMNS, 'finally', 'finally_reason'] : COLUMNS;
  const taken = [...columns, ...answers];
  const calls = isSimulated(campaign.carrier) ? 'simulated' : 'real';
  // Without the mark of UTF-8, Excel garbles accented names.
  if (marked) yield '\uFEFF';
  yield toCsv([
    [
      ...columns,
      ...answers.map((name) => (columns.includes(name) ? `answer.${name}` : name)),
      ...fields.map((name) => (taken.includes(name) ? `contact.${name}` : name)),
    ],
  ]);
  for await (const page of resultsOf(db, seal, campaign)) {
    yield toCsv(
      page.map((result) => [
        ...[
          result.row,
          result.phone ?? own(result.fields, 'phone'),
          result.outcome,
          result.attempts,
          result.reason,
          calls,
          result.call,
        ],
        ...(campaign.has_finally ? [result.finally, result.finallyReason] : []),
        ...answers.map((name) => own(result.answers, name)),
        ...fields.map((name) => own(result.fields, name)),
      ]),
    );
  }
}
