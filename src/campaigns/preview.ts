// Sums up a plan for the person who checks it, in the terminal or in the console.

import { UserError } from '../contracts/user-error.js';
import type { Runnable } from '../conversation/runnable.js';
import { firstSnapshot, step, textOf } from '../conversation/step.js';
import type { Planned, PlannedBatch } from './forecast.js';
import type { Refused } from './plan.js';

export interface Preview {
  /** `deferred` counts the accepted contacts who are not called at the start. */
  readonly counts: Record<'accepted' | 'refused' | 'deferred', number>;
  /** The deferred contacts, by what they wait for. */
  readonly waiting: Record<NonNullable<Planned['waitsFor']>, number>;
  readonly accepted: Planned[];
  readonly refused: Refused[];
  /** What one contact hears first: the one that was asked for, or else the first. */
  readonly opening: string | null;
  readonly openingFor: Pick<Planned, 'row' | 'name'> | null;
}

interface PreviewOptions {
  /** How many rows of each kind to keep. */
  readonly shown: number;
  /** The row, name or number of the contact whose opening to give. */
  readonly hear?: string;
  readonly startAt?: number;
  abandoned?(): boolean;
}

const MAX_EFFECTS = 20;

function matcher(wanted: string): (contact: Planned | Refused) => boolean {
  const text = wanted.trim().toLowerCase();
  const digits = text.replace(/\D/g, '').replace(/^0+/, '');
  if (/\p{L}/u.test(text)) return ({ name = '' }) => ` ${name.toLowerCase()} `.includes(` ${text} `);
  return ({ row, phone = '' }) => (digits.length > 7 ? phone.endsWith(digits) : row === Number(digits));
}

/** The first turn of a contact's call. Requests and actions are not run: each counts as done, with nothing to show. */
async function openingOf(flow: Runnable, { phone, fields }: Planned, now: number): Promise<string> {
  const call = { id: 'plan', medium: 'robocall', direction: 'outbound', to: phone } as const;
  // These are bare steps, so that no plugin is told of a call that never was.
  let taken = await step({ flow, call, now }, firstSnapshot(flow, { contact: fields }), {});
  const cues = [...taken.cues];
  for (let effects = 0; taken.wait.kind === 'effect' && effects < MAX_EFFECTS; effects++) {
    taken = await step({ flow, call, now }, taken.snapshot, { result: 'done' });
    cues.push(...taken.cues);
  }
  return textOf(cues);
}

/** Counts a whole plan, and keeps the first of its rows. */
export async function previewOf(
  batches: AsyncIterable<PlannedBatch>,
  flow: Runnable,
  { shown, hear, startAt = 0, abandoned }: PreviewOptions,
): Promise<Preview> {
  const counts = { accepted: 0, refused: 0, deferred: 0 };
  const waiting = { lead: 0, hours: 0, cap: 0 };
  const [accepted, refused]: [Planned[], Refused[]] = [[], []];
  const isWanted = hear ? matcher(hear) : () => true;
  let heard: Planned | undefined;
  let unheard: Refused | undefined;
  for await (const batch of batches) {
    if (abandoned?.()) break;
    for (const { waitsFor } of batch.accepted) if (waitsFor) waiting[waitsFor]++;
    accepted.push(...batch.accepted.slice(0, shown - accepted.length));
    refused.push(...batch.refused.slice(0, shown - refused.length));
    counts.accepted += batch.accepted.length;
    counts.refused += batch.refused.length;
    heard ??= batch.accepted.find(isWanted);
    unheard ??= batch.refused.find(isWanted);
  }
  counts.deferred = waiting.lead + waiting.hours + waiting.cap;
  if (hear && !heard) {
    throw new UserError(
      unheard
        ? `Row ${unheard.row} will hear nothing, because it will not be called. ${unheard.reason}`
        : `No contact has the row, name or number "${hear}".`,
    );
  }
  const at = heard?.deferredUntil ? Date.parse(heard.deferredUntil) : Math.max(startAt, Date.now());
  const opening = heard ? await openingOf(flow, heard, at) : null;
  return {
    counts,
    waiting,
    accepted,
    refused,
    opening,
    openingFor: heard ? { row: heard.row, name: heard.name } : null,
  };
}
