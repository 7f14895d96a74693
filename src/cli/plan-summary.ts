import { DateTime, Duration } from 'luxon';
import type { Accepted, Batch, Refused } from '../campaigns/plan.js';
import { identityOf } from '../campaigns/rules/identity.js';
import { nextAllowed, type Rules } from '../campaigns/rules/rules.js';
import { startConversation } from '../conversation/conversation.js';
import type { Runnable } from '../conversation/runnable.js';
import { figure } from './options.js';

interface Setting {
  readonly rules: Rules;
  readonly real: boolean;
  readonly rate?: number;
  readonly startAt?: number;
}

const SHOWN = 25;

/** A count, and the first few of what was counted. */
class Tally<Item> {
  count = 0;
  readonly first: Item[] = [];

  add(item: Item): void {
    if (++this.count <= SHOWN) this.first.push(item);
  }

  section(title: string, line: (item: Item) => string): string[] {
    if (!this.count) return [];
    const more = this.count > SHOWN ? [`and ${figure(this.count - SHOWN)} more; --json lists them all`] : [];
    return [
      '',
      `${title} (${figure(this.count)}):`,
      ...[...this.first.map(line), ...more].map((text) => `  ${text}`),
    ];
  }
}

const label = ({ row, phone = '' }: Accepted | Refused): string =>
  `row ${String(row).padEnd(4)} ${phone.padEnd(14)}`;

/** The opening turn. Requests and actions are not run: each counts as done, with nothing to show. */
async function preview(flow: Runnable, { phone, fields }: Accepted, at: number): Promise<string> {
  const call = { medium: 'robocall', direction: 'outbound', to: phone } as const;
  const options = { call, variables: { contact: fields }, now: () => at };
  return (await startConversation(flow, options, () => ({ result: 'done' })).next()).text;
}

/** A plan in words. */
export async function describePlan(
  batches: AsyncIterable<Batch>,
  flow: Runnable,
  setting: Setting,
): Promise<string> {
  const { rules, real, rate = 1, startAt = 0 } = setting;
  const { purpose } = identityOf(flow.definition);
  const now = Date.now();
  const from = Math.max(startAt, now);
  const opening = (contact: Accepted): number => nextAllowed(rules, contact, purpose, from)?.at ?? from;
  const [accepted, noted, refused] = [new Tally<Accepted>(), new Tally<Accepted>(), new Tally<Refused>()];
  let atOnce = 0;
  for await (const batch of batches) {
    for (const row of batch.refused) refused.add(row);
    for (const contact of batch.accepted) {
      accepted.add(contact);
      if (contact.note) noted.add(contact);
      if (opening(contact) === from) atOnce++;
    }
  }

  function when(contact: Accepted): string {
    const [zone, ...others] = contact.timezone.split(',');
    const at = opening(contact);
    const time = DateTime.fromMillis(at, { zone, locale: 'en-US' }).toFormat('ccc d LLL HH:mm');
    const zones = others.length ? `${zone} (or ${others.length} more)` : zone;
    return `${label(contact)} ${(at === now ? 'now' : `from ${time}`).padEnd(22)} ${zones}`;
  }

  const lines = [
    `${flow.name} (${purpose}): ${figure(accepted.count)} to call, ${figure(refused.count)} refused. This is only a plan.`,
    real
      ? 'With these settings the calls would be REAL.'
      : 'With these settings the calls would be simulated.',
    ...(purpose === 'emergency' ? ['As an emergency it ignores calling hours, caps and consent.'] : []),
    ...accepted.section('To call, in their own time', when),
    ...noted.section('Shared numbers', (contact) => `${label(contact)} ${contact.note}`),
    ...refused.section('Not to call', (row) => `${label(row)} ${row.reason}`),
  ];
  const [first] = accepted.first;
  if (!first) return lines.join('\n');
  const seconds = Math.ceil(accepted.count / rate);
  const length = Duration.fromObject({ hours: 0, minutes: 0, seconds }, { locale: 'en-US' })
    .normalize()
    .removeZeros();
  return [
    ...lines,
    '',
    `${figure(atOnce)} can be called at the start, and ${figure(accepted.count - atOnce)} must wait for calling hours.`,
    `At ${rate} a second, dialing each once takes at least ${length.toHuman()}.`,
    '',
    `Row ${first.row} will hear:`,
    (await preview(flow, first, opening(first))).replace(/^(?=.)/gm, '  '),
  ].join('\n');
}
