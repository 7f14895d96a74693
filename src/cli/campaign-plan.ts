import { createReadStream, existsSync } from 'node:fs';
import { mkdtemp, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { forecast } from '../campaigns/forecast.js';
import { type Batch, type PlanOptions, planCampaign } from '../campaigns/plan.js';
import { previewOf } from '../campaigns/preview.js';
import { identityOf } from '../campaigns/rules/identity.js';
import { loadRules } from '../campaigns/rules/rules.js';
import { Runnable } from '../conversation/runnable.js';
import { readSettings } from '../project/settings.js';
import { isSimulated } from '../store/carriers.js';
import { listedInDnc } from '../store/dnc.js';
import { fileOf } from '../store/location.js';
import { openStore } from '../store/open.js';
import type { Store } from '../store/store.js';
import { campaignCarrier } from '../twilio/account.js';
import { describePlan } from './plan-summary.js';
import { compileScript } from './project.js';

const SHOWN = 50;

/** The store, unless opening it would create it. */
async function existingStore(url: string): Promise<Store | undefined> {
  const file = fileOf(url);
  return file === undefined || existsSync(file) ? openStore(url) : undefined;
}

/** The plan waits on disk: it may be too large to hold, and a late error must not leave half of it printed. */
async function printBatches(batches: AsyncIterable<Batch>): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'wordscript-plan-'));
  const kinds = ['accepted', 'refused'] as const;
  const parts = await Promise.all(
    kinds.map(async (kind) => ({ kind, file: await open(join(folder, kind), 'w'), comma: '' })),
  );
  async function* json(): AsyncGenerator<string | Buffer> {
    for (const { kind } of parts) {
      yield kind === 'accepted' ? '{"accepted":[' : '],"refused":[';
      yield* createReadStream(join(folder, kind));
    }
    yield ']}\n';
  }
  try {
    for await (const batch of batches) {
      for (const part of parts.filter(({ kind }) => batch[kind].length)) {
        await part.file.appendFile(part.comma + JSON.stringify(batch[part.kind]).slice(1, -1));
        part.comma = ',';
      }
    }
    await pipeline(json, process.stdout, { end: false });
  } finally {
    await Promise.all(parts.map(({ file }) => file.close()));
    await rm(folder, { recursive: true, force: true });
  }
}

/** Says who a campaign would call and when, and who it would not and why. It needs no server. */
export async function printPlan(
  flow: string,
  contacts: string,
  options: PlanOptions & { json?: boolean; hear?: string; rate?: number; simulate?: boolean },
): Promise<void> {
  const { compiled, registry } = await compileScript(flow);
  const rules = await loadRules();
  const settings = readSettings();
  const carrier = campaignCarrier(settings, options.simulate);
  const store = await existingStore(settings.DATABASE_URL);
  try {
    const { definition } = compiled;
    const { purpose } = identityOf(definition);
    const warn = (message: string): void => console.error(`warning: ${message}`);
    const listed = store && ((phones: string[]) => listedInDnc(store.db, phones, carrier));
    const batches = forecast(
      planCampaign(contacts, definition, options, { rules, registry, warn, blocked: warn, listed }),
      { rules, purpose, startAt: options.startAt, history: store && { db: store.db, carrier } },
    );
    if (options.json) return await printBatches(batches);
    const runnable = await Runnable.from(definition, registry);
    const preview = await previewOf(batches, runnable, { ...options, shown: SHOWN });
    console.log(
      describePlan(preview, { ...options, flow: runnable.name, purpose, real: !isSimulated(carrier) }),
    );
  } finally {
    await store?.close();
  }
}
