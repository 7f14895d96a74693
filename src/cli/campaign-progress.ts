import { setTimeout as sleep } from 'node:timers/promises';
import type { CampaignStatus } from '../campaigns/status.js';
import { figure, plural } from './options.js';

const BAR = 24;

export const kindOf = ({ simulated }: CampaignStatus): string =>
  simulated ? 'simulated calls' : 'REAL calls';

export function describe(campaign: CampaignStatus): string {
  const { id, flow, status, simulated, reason, nextCallAt, contacts, outcomes, purpose } = campaign;
  const counts = [
    ...Object.entries(outcomes).sort(([, a], [, b]) => b - a),
    ...(['calling', 'waiting', 'refused'] as const).map((name) => [name, contacts[name]] as const),
  ].filter(([, count]) => count);
  const width = figure(contacts.total).length + 2;
  return [
    `Campaign ${id} (${flow}) is ${status}.`,
    simulated
      ? 'Its calls are simulated by the local carrier: no phone rings.'
      : 'Its calls are REAL, placed through Twilio.',
    ...(purpose === 'emergency'
      ? ['It is an emergency: calling hours, the daily cap and consent are lifted.']
      : []),
    ...(reason ? [reason] : []),
    ...(nextCallAt
      ? [`The next call is at ${new Date(nextCallAt).toLocaleString('en-US', { timeZoneName: 'short' })}.`]
      : []),
    '',
    ...counts.map(([name, count]) => `${figure(count).padStart(width)}  ${name}`),
    ...(campaign.finallyFailed
      ? [
          '',
          `A step of "finally" failed for ${plural(campaign.finallyFailed, 'contact')}. The export has each cause.`,
        ]
      : []),
    ...(contacts.refused
      ? ['', `"wordscript campaign export ${id}" gives the reason for each refused row.`]
      : []),
  ].join('\n');
}

function progressLine(campaign: CampaignStatus): string {
  const { done, calling, total, refused } = campaign.contacts;
  const filled = Math.floor((BAR * done) / Math.max(1, total - refused));
  const wait =
    campaign.nextCallAt && !calling
      ? `, next at ${new Date(campaign.nextCallAt).toLocaleString('en-US', { weekday: 'short', hour: 'numeric', minute: '2-digit' })}`
      : '';
  return `[${'#'.repeat(filled).padEnd(BAR, '-')}] ${figure(done)}/${figure(total - refused)}, ${calling} live, ${kindOf(campaign)}${wait}`;
}

/** Draws a progress bar until the campaign stops. Ctrl-C leaves the bar, not the campaign. */
export async function watch(read: () => Promise<CampaignStatus>): Promise<void> {
  const { stdout } = process;
  const left = new AbortController();
  const leave = (): void => left.abort();
  process.once('SIGINT', leave);
  console.log('Press Ctrl-C to stop watching. The campaign goes on.');
  try {
    let campaign = await read();
    for (let shown = ''; !left.signal.aborted; ) {
      const line = progressLine(campaign);
      if (stdout.isTTY) stdout.write(`\r\x1b[K${line.slice(0, (stdout.columns || 80) - 1)}`);
      else if (line !== shown) console.log(line);
      shown = line;
      if (campaign.status !== 'running' && campaign.status !== 'loading') break;
      await sleep(500, undefined, { signal: left.signal }).catch(() => {});
      campaign = await read();
    }
    console.log(`\n\n${describe(campaign)}`);
  } finally {
    process.off('SIGINT', leave);
  }
}
