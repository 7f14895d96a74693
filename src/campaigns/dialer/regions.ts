import type { ContactRow } from '../../store/campaign-tables.js';
import type { Db } from '../../store/tables.js';
import type { Callee, Rules } from '../rules/rules.js';

/** What a region's contacts share. Its `phone` is as much of their numbers as any rule looks at. */
export type Place = Callee;

/** What the calling rules go by for a stored contact. A contact that was refused or erased has none. */
export async function calleeOf(
  db: Db,
  { region, phone }: Pick<ContactRow, 'region' | 'phone'>,
): Promise<Callee | undefined> {
  if (region === null || phone === null) return undefined;
  const found = await db.selectFrom('regions').select('place').where('key', '=', region).executeTakeFirst();
  return found && { ...JSON.parse(found.place), phone };
}

/** The region of each of these contacts. Regions that the campaign lacks are made. */
export async function regionsOf(
  db: Db,
  campaign: string,
  rules: Rules,
  contacts: readonly Callee[],
): Promise<number[]> {
  const prefixes = rules.all.flatMap((rule) => rule.prefixes ?? []).sort((a, b) => b.length - a.length);
  const stored = await db
    .selectFrom('regions')
    .select(['place', 'key'])
    .where('campaign', '=', campaign)
    .execute();
  const known = new Map(stored.map(({ place, key }) => [place, key]));
  const keys: number[] = [];
  for (const { phone, timezone, country } of contacts) {
    const prefix = prefixes.find((each) => phone.startsWith(each)) ?? '';
    const place = JSON.stringify({ phone: prefix, timezone, country } satisfies Place);
    let key = known.get(place);
    if (key === undefined) {
      const region = db.insertInto('regions').values({ campaign, place, next_row: 0 });
      ({ key } = await region.returning('key').executeTakeFirstOrThrow());
      known.set(place, key);
    }
    keys.push(key);
  }
  return keys;
}
