// The suites with the most SQL of their own, again on PostgreSQL. TEST_STORE=postgres runs any other there too.

import { describe, vi } from 'vitest';
import { hasPostgres } from '../support/postgres.js';

vi.stubEnv('TEST_STORE', 'postgres');

describe.runIf(await hasPostgres())('on PostgreSQL', async () => {
  await import('../reports/reports.test.js');
  await import('../operations/upkeep.test.js');
  await import('../server/console/live.test.js');
});
