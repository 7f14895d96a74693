import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/** It loads other test files again, under another setting. */
const APART = ['test/store/postgres-suites.test.js'];

/** Vitest takes small files for quick ones. These are not, and would run alone at the end. */
const SLOW = /(crash|cluster|faults|outages|package)\.test\.js$/;

class SlowFirst extends BaseSequencer {
  async sort(files) {
    return (await super.sort(files)).toSorted((a, b) => SLOW.test(b.moduleId) - SLOW.test(a.moduleId));
  }
}

export default defineConfig({
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Many tests wait on another process.
    maxWorkers: Math.min(8, availableParallelism() * 2),
    sequence: { sequencer: SlowFirst },
    unstubEnvs: true,
    restoreMocks: true,
    projects: [
      // Loading src/ anew for each file would take a third of the suite's time.
      {
        extends: true,
        test: { name: 'shared', include: ['test/**/*.test.js'], exclude: APART, isolate: false },
      },
      { extends: true, test: { name: 'apart', include: APART } },
    ],
  },
});
