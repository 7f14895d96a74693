import { toValue, type Value } from '../../../plugin.js';

/** A reply's body. It throws as soon as that passes the limit. */
export async function bytesOf(response: Response, mostMegabytes = 1): Promise<Uint8Array> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  const reader = response.body?.getReader();
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    size += chunk.value.length;
    if (size > mostMegabytes * 2 ** 20) throw new Error(`the reply is larger than ${mostMegabytes} MB`);
    chunks.push(chunk.value);
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** A shorter setting turns up by chance, and is no key. */
const SHORTEST_KEY = 8;

/** The value in a reply, without any of `keys` that it repeats. It throws when that is not what it claims to be. */
export async function replyOf(response: Response, keys: readonly string[]): Promise<Value> {
  const header = response.headers.get('content-type')?.toLowerCase() ?? '';
  const type = header.split(';', 1)[0]?.trim() ?? '';
  const bytes = await bytesOf(response);
  const json = /[/+]json$/.test(type);
  if (!bytes.length && (!json || response.status === 204)) return '';
  // A page is a proxy's error or a sign-in form, and never something to read to a caller.
  if (!json && (type === 'text/html' || !/^$|^text\/|[/+]xml$/.test(type))) {
    throw new Error(`the reply is ${type}, not JSON or text`);
  }
  try {
    const charset = /charset="?([\w-]+)/.exec(header)?.[1] ?? 'utf-8';
    const text = new TextDecoder(charset, { fatal: true }).decode(bytes);
    // A key may be set with its scheme, as in "Bearer abc", and come back without.
    const hidden = keys
      .flatMap((key) => [key, key.replace(/^\w+ /, '')])
      .filter((key) => key.length >= SHORTEST_KEY);
    const hide = (part: string): string => hidden.reduce((left, key) => left.replaceAll(key, '****'), part);
    if (!json) return hide(text.trim());
    return toValue(
      JSON.parse(
        text,
        hidden.length ? (_, part) => (typeof part === 'string' ? hide(part) : part) : undefined,
      ),
    );
  } catch {
    // The parser's own message would quote the reply.
    throw new Error(`the reply is not valid ${json ? 'JSON' : 'text'}`);
  }
}
