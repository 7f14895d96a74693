import type { Db, DeliveryRow } from './tables.js';

/** A text's statuses on its way. Any other is final. */
const UNDER_WAY = ['accepted', 'scheduled', 'queued', 'sending', 'sent'];

/** Whether a text is known not to have arrived. */
export const isUndelivered = (status: string): boolean => status === 'undelivered' || status === 'failed';

/** Keeps what is known of a text. Reports come in any order, so a status never gives way to an earlier one. */
export async function noteDelivery(db: Db, report: Omit<DeliveryRow, 'key' | 'at'>): Promise<boolean> {
  const { status, error, carrier } = report;
  const stage = UNDER_WAY.indexOf(status);
  const earlier = stage < 0 ? UNDER_WAY : ['', ...UNDER_WAY.slice(0, stage)];
  const { numInsertedOrUpdatedRows } = await db
    .insertInto('deliveries')
    .values({ ...report, at: Date.now() })
    .onConflict((conflict) =>
      conflict
        .column('sid')
        .doUpdateSet({ status, error })
        .where('deliveries.carrier', '=', carrier)
        .where('deliveries.status', 'in', earlier),
    )
    .executeTakeFirstOrThrow();
  return Boolean(numInsertedOrUpdatedRows);
}
