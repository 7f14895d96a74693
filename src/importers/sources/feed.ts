import { decodeText } from '../../language/decode.js';
import type { Value } from '../../language/value.js';
import { bytesOf } from '../../plugins/logic/request/reply.js';
import { itemsIn } from './feed-items.js';
import { type FeedSource, momentOf } from './source.js';

const DEADLINE = 10_000;
const MAX_REDIRECTS = 3;
const ACCEPT = 'application/rss+xml, application/atom+xml, application/xml, text/xml, */*;q=0.1';

/** Feeds often move within their site, or to https. Any other redirect would let the server choose the host. */
async function follow(url: URL, signal: AbortSignal, left = MAX_REDIRECTS): Promise<Response> {
  const response = await fetch(url, { headers: { accept: ACCEPT }, signal, redirect: 'manual' });
  const location = response.headers.get('location');
  if (response.ok) return response;
  if (!location || response.status >= 400) throw new Error(`the server answered ${response.status}`);
  const next = new URL(location, url);
  if (![url.origin, `https://${url.hostname}`].includes(next.origin)) {
    throw new Error(`it has moved to ${next.origin}, so write its new address in the script`);
  }
  if (left === 0) throw new Error(`it redirects more than ${MAX_REDIRECTS} times`);
  return follow(next, signal, left - 1);
}

/** Feeds misstate UTF-8 and Latin-1 so often that those are told from the bytes. Any other encoding is believed. */
function decode(bytes: Uint8Array, type: string): string {
  const start = new TextDecoder().decode(bytes.subarray(0, 200));
  const [, charset] =
    /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start) ?? /charset="?([\w-]+)/i.exec(type) ?? [];
  const told = !charset || /^(utf|iso-8859-1$|windows-1252|us-ascii)/i.test(charset);
  return told ? decodeText(bytes) : new TextDecoder(charset).decode(bytes);
}

async function download(url: string): Promise<string> {
  const done = new AbortController();
  const timer = setTimeout(() => done.abort(), DEADLINE).unref();
  try {
    const response = await follow(new URL(url), done.signal);
    return decode(await bytesOf(response), response.headers.get('content-type') ?? '');
  } catch (error) {
    if (done.signal.aborted) throw new Error(`it took more than ${DEADLINE / 1000} s`);
    const { code } = (error as { cause?: { code?: string } }).cause ?? {};
    throw code ? new Error(`its server cannot be reached (${code})`) : error;
  } finally {
    clearTimeout(timer);
    // Lets go of any body that was not read to its end.
    done.abort();
  }
}

export async function feedOf(source: FeedSource): Promise<Value> {
  const items = await itemsIn(await download(source.url));
  return items.map(({ link, published, ...words }) => {
    const { stamp, date, time } = momentOf(Date.parse(published), source);
    const address = link && URL.canParse(link, source.url) ? new URL(link, source.url).href : '';
    return { ...words, link: /^https?:/.test(address) ? address : undefined, published: stamp, date, time };
  });
}
