import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { marked } from 'marked';
import { expect, it } from 'vitest';
import { PAGES as MANUAL } from '../support/manual.js';
import { ROOT } from '../support/project.js';

const PAGES = ['README.md', ...MANUAL];
/** Not `flows/`, which in the manual is the reader's own. A path with a pattern or a NAME in it is no one file. */
const SOURCE_PATH = /(?<![\w./-])(?:src|test|bench|scripts|docs)\/[\w./*-]*[\w/*]/g;
const STAND_IN = /\*|[A-Z]{3}/;

function tokensOf(page, ...types) {
  const found = [];
  marked.walkTokens(marked.lexer(readFileSync(join(ROOT, page), 'utf8')), (token) => void found.push(token));
  return found.filter(({ type }) => types.includes(type));
}

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page) {
  const slugs = tokensOf(page, 'heading').map(({ text }) =>
    text
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, nth) => {
    const earlier = slugs.slice(0, nth).filter((each) => each === slug).length;
    return earlier ? `${slug}-${earlier}` : slug;
  });
}

function leadsSomewhere(page, href) {
  const [path, anchor] = decodeURI(href).split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
}

it('has a file and a heading for each relative link', () => {
  const links = PAGES.flatMap((page) => tokensOf(page, 'link', 'image').map(({ href }) => [page, href]));
  const relative = links.filter(([, href]) => !URL.canParse(href));
  expect(relative.length).toBeGreaterThan(PAGES.length);
  expect(relative.filter(([page, href]) => !leadsSomewhere(page, href))).toEqual([]);
});

it('has each file of the project that the manual names', () => {
  const named = PAGES.flatMap((page) =>
    (readFileSync(join(ROOT, page), 'utf8').match(SOURCE_PATH) ?? []).map((path) => [page, path]),
  );
  expect(named).toContainEqual(['docs/architecture.md', 'src/calls/turn-log.ts']);
  expect(named.filter(([, path]) => !STAND_IN.test(path) && !existsSync(join(ROOT, path)))).toEqual([]);
});
