import type { Seal } from './seal.js';
import type { Store } from './store.js';

const checkOf = (seal: Seal) => ({ id: 1, digest: seal.digest('secret check') });

/** Whether this is the store's secret. A store that has none yet takes it. */
export async function claimSecret({ db }: Store, seal: Seal): Promise<boolean> {
  const check = checkOf(seal);
  const stored = () => db.selectFrom('secret_check').select('digest').executeTakeFirst();
  // Reading first lets a server start on a full disk.
  if (!(await stored()))
    await db
      .insertInto('secret_check')
      .values(check)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  return (await stored())?.digest === check.digest;
}

export async function replaceSecret({ db }: Store, seal: Seal): Promise<void> {
  const check = checkOf(seal);
  await db
    .insertInto('secret_check')
    .values(check)
    .onConflict((conflict) => conflict.column('id').doUpdateSet(check))
    .execute();
}
