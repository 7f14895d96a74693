import { execFile } from 'node:child_process';
import { expect, it } from 'vitest';
import { hasPostgres } from '../support/postgres.js';
import { ROOT } from '../support/project.js';

it.runIf(await hasPostgres())(
  'loses nothing and repeats nothing in the short fault run',
  { timeout: 260_000 },
  async () => {
    const { error, output } = await new Promise((resolve) =>
      execFile(process.execPath, ['bench/faults.js', '--short'], { cwd: ROOT }, (error, stdout, stderr) =>
        resolve({ error, output: stdout + stderr }),
      ),
    );
    expect(error, output).toBeNull();
    expect(output).toMatch(/ 100 {2}calls heard to their end/);
    expect(output).toMatch(/ 12 {2}opt-outs in an outage/);
    expect(output).toMatch(/ 40 {2}contacts with one result/);
  },
);
