import { expect, test } from 'vitest';
import { project } from '../support/project.js';
import { followTutorial } from '../support/tutorial.js';

test('the tutorial does what it shows, from an empty folder', async () => {
  expect(await followTutorial('docs/tutorial.md', project())).toBe(7);
}, 120_000);
