import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { ROOT } from '../support/project.js';
import { talk } from '../support/talk.js';

const PAGES = ['language', 'asking', 'logic', 'telephony'];

const INPUTS = {
  Caller: (speech) => (speech === '(silence)' ? null : { speech }),
  Keys: (keys) => ({ keys }),
  Result: (result) => ({ result }),
};

/** A page's scripts, each with the dialogue that follows it. A block whose fence names a file is that file. */
function examplesOf(page) {
  const text = readFileSync(join(ROOT, 'docs/reference', `${page}.md`), 'utf8');
  const blocks = [...text.matchAll(/^```(\w+) ?(\S*)\n(.*?)^```$/gms)];
  const files = Object.fromEntries(
    blocks.filter(([, , name]) => name).map(([, , name, body]) => [name, body]),
  );
  return blocks.flatMap(({ 1: kind, 2: name, 3: source, index }, position) => {
    // An example that reads a feed needs a server, which the tests of feeds give it.
    if (kind !== 'ws' || name || source.includes('[[feed ')) return [];
    const [, nextKind, , next] = blocks[position + 1] ?? [];
    const lines = nextKind === 'dialogue' ? [...next.matchAll(/^(\w+): +(.*)$/gm)] : [];
    return { line: text.slice(0, index).split('\n').length, source, files, lines };
  });
}

describe.each(PAGES)('docs/reference/%s.md', (page) => {
  test.each(examplesOf(page))(
    'the example at line $line does what is shown',
    async ({ source, files, lines }) => {
      const answers = lines.filter(([, who]) => who !== 'Line').map(([, who, what]) => INPUTS[who](what));
      for (const [, name] of source.matchAll(/env[.:] ?(\w+)/g)) vi.stubEnv(name, 'http://127.0.0.1:1');
      const { said, warnings } = await talk(source, answers, {
        files,
        now: () => Date.parse('2027-01-05T15:00Z'),
      });
      expect(warnings).toEqual([]);
      const shown = lines.filter(([, who]) => who === 'Line').map(([, , what]) => what);
      if (lines.length) expect(said.filter(Boolean).map((text) => text.replace(/\s/g, ' '))).toEqual(shown);
    },
  );
});
