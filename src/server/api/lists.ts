import { pipeline } from 'node:stream/promises';
import { type Request, type Response, Router } from 'express';
import { UserError } from '../../contracts/user-error.js';
import { LISTS } from '../../reports/lists.js';
import { type Query, readQuery } from '../../reports/query.js';
import { csvOf, rowsOf } from '../../reports/rows.js';
import { termsOf } from '../../reports/terms.js';
import { IDIOMS, isOverdue, LONGEST_SEARCH_MS } from '../../store/dialects.js';
import type { Store } from '../../store/store.js';

/** Each holds one of the store's connections until it is done. */
const MOST_DOWNLOADS = 3;
const STALLED = 60_000;

/** The query as it was written: Express's parser would lose its wildcards and operators. */
export const searchOf = ({ originalUrl }: Request): string => originalUrl.replace(/^[^?]*\??/, '');

async function sendJson(store: Store, query: Query, request: Request, response: Response): Promise<void> {
  const { skip, take } = query;
  const rows = await rowsOf(store, { ...query, take: take + 1 });
  if (take && rows.length > take) {
    const terms = termsOf(searchOf(request)).filter(([name]) => name !== 'skip');
    const next = new URLSearchParams(terms.map((term): [string, string] => [...term]));
    response.links({
      next: `${request.baseUrl}${request.path}?${next}${next.size ? '&' : ''}skip=${skip + take}`,
    });
  }
  response.json(rows.slice(0, take));
}

async function sendCsv(store: Store, query: Query, name: string, response: Response): Promise<void> {
  const pages = csvOf(store, query);
  try {
    const first = await pages.next();
    response.attachment(`${name}.csv`).setTimeout(STALLED).write(first.value);
    await pipeline(pages, response);
  } finally {
    await pages.return(undefined);
  }
}

/** The read-only lists, which share one query grammar. */
export function listRoutes(store: Store): Router {
  const idioms = IDIOMS[store.dialect];
  const router = Router();
  let downloads = 0;

  async function send(query: Query, name: string, request: Request, response: Response): Promise<void> {
    if (query.format === 'json') return sendJson(store, query, request, response);
    if (downloads >= MOST_DOWNLOADS) {
      const error = `${MOST_DOWNLOADS} CSV downloads are under way. Try again when one has finished.`;
      return void response.status(429).json({ error });
    }
    downloads++;
    await sendCsv(store, query, name, response).finally(() => downloads--);
  }

  for (const [name, listOf] of Object.entries(LISTS)) {
    const list = listOf(idioms);
    router.get(`/${name}`, async (request, response) => {
      try {
        await send(readQuery(idioms, list, termsOf(searchOf(request))), name, request, response);
      } catch (error) {
        if (!isOverdue(error)) throw error;
        throw new UserError(
          `The search was stopped after ${LONGEST_SEARCH_MS / 1000} s. Narrow it by call or flow, or leave out orderBy.`,
        );
      }
    });
  }
  return router;
}
