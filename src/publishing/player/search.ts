// The search of a published site. It fetches the pages' words when they are first wanted, and indexes them here.

import MiniSearch from 'minisearch';
import { element } from '../../channels/chat/widget/element.js';
import type { Findable } from '../media/publish/home.js';

const MOST_SHOWN = 50;

const fold = (text: string): string => text.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '');

async function load(): Promise<MiniSearch<Findable>> {
  await new Promise((onload, onerror) =>
    document.head.append(Object.assign(element('script', { src: 'search-pages.js' }), { onload, onerror })),
  );
  const index = new MiniSearch<Findable>({
    fields: ['title', 'text'],
    storeFields: ['title', 'text', 'language'],
    processTerm: fold,
    searchOptions: {
      prefix: true,
      // A number that is one digit off is another number.
      fuzzy: (term) => !/\d/.test(term) && term.length > 4 && 1,
      combineWith: 'AND',
      boost: { title: 3 },
    },
  });
  await index.addAllAsync(Reflect.get(globalThis, 'wordscriptPages'), { chunkSize: 200 });
  return index;
}

/** The words around the first that matched, with the matches marked. */
function excerpt(text: string, terms: readonly string[]): (Node | string)[] {
  const pieces = text.split(/([\p{Z}\p{P}]+)/u);
  const matches = (piece: string): boolean => terms.includes(fold(piece));
  const start = Math.max(0, pieces.findIndex(matches) - 16);
  const shown = pieces
    .slice(start, start + 55)
    .map((piece) => (matches(piece) ? element('strong', {}, piece) : piece));
  return [start ? '… ' : '', ...shown, start + 55 < pieces.length ? ' …' : ''];
}

function offerSearch(
  form: HTMLElement,
  input: HTMLInputElement,
  status: HTMLElement,
  list: HTMLElement,
): void {
  const everything = [...list.children];
  let index: Promise<MiniSearch<Findable>> | undefined;
  form.hidden = false;
  form.addEventListener('submit', (event) => event.preventDefault());
  async function show(): Promise<void> {
    index ??= load().catch((error) => {
      index = undefined;
      throw error;
    });
    const found = (await index).search(input.value);
    const entries = found.slice(0, MOST_SHOWN).map(({ id, title, language, text, terms }) => {
      const heading = element('h2', {}, element('a', { href: id }, title));
      return element('li', { lang: language }, heading, element('p', {}, ...excerpt(text, terms)));
    });
    const searching = input.value.trim() !== '';
    status.textContent = searching ? `${status.dataset.found} ${found.length}` : '';
    list.replaceChildren(...(searching ? entries : everything));
  }
  // The address keeps the query, so that Back returns to its results.
  input.addEventListener('input', () => {
    history.replaceState(
      null,
      '',
      input.value ? `#${new URLSearchParams({ q: input.value })}` : location.pathname,
    );
    show();
  });
  input.value = new URLSearchParams(location.hash.slice(1)).get('q') ?? '';
  if (input.value) show();
}

const form = document.getElementById('search');
const [input, status, list] = [
  form?.querySelector('input'),
  form?.querySelector('p'),
  document.getElementById('pages'),
];
if (form && input && status && list) offerSearch(form, input, status, list);
