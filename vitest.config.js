import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** It loads other test files again, under another setting. */
const APART = ['test/store/postgres-suites.test.js'];

export default defineConfig({
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Many tests wait on another process.
    maxWorkers: Math.min(8, availableParallelism() + 1),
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
