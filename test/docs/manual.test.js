import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { SURFACE } from '../promises/surface.js';
import { PAGES } from '../support/manual.js';
import { ROOT } from '../support/project.js';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const prose = (file) => read(file).replace(/^ *```.*?^ *```$/gms, '');

const anchorsOf = (file) =>
  [...prose(file).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('every link leads to a file, and to a heading there', () => {
  const broken = ['README.md', ...PAGES].flatMap((page) =>
    [...prose(page).matchAll(/\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)/g)].flatMap(([link, path, anchor]) => {
      const file = path ? join(dirname(page), path) : page;
      const found = existsSync(join(ROOT, file)) && (!anchor || anchorsOf(file).includes(anchor));
      return found ? [] : `${page} ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test('the README links every page', () => {
  expect(PAGES.filter((page) => !read('README.md').includes(`(${page})`))).toEqual([]);
});

test('docs/reference/language.md names every tag and attribute', () => {
  const page = read('docs/reference/language.md');
  const tags = SURFACE.tags.map((usage) => usage.match(/^\[\[([^\s\]]*)/)[1]);
  const named = (name) =>
    [`\`${name}\``, `\`[[${name} `, `\`[[${name}]]`].some((form) => page.includes(form));
  expect([...tags, ...SURFACE.attributes].filter((name) => !named(name))).toEqual([]);
});

test('docs/reference/api.md names every route of the API', () => {
  const page = read('docs/reference/api.md');
  const routes = Object.keys(SURFACE.routes)
    .filter((route) => route.includes(' /api/'))
    .map((route) => route.replace(/:(\w+)/g, (_, name) => name.toUpperCase()));
  expect(routes.filter((route) => !page.includes(`\`${route}\``))).toEqual([]);
});

test('.env.example has every setting', () => {
  expect(SURFACE.settings.filter((name) => !read('.env.example').includes(`\n${name}=`))).toEqual([]);
});
