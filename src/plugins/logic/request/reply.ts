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

/** The value in a reply. It throws for a failure, and for a reply that is not what it claims to be. */
export async function replyOf(response: Response): Promise<Value> {
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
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
    return json ? toValue(JSON.parse(text)) : text.trim();
  } catch {
    // The parser's own message would quote the reply.
    throw new Error(`the reply is not valid ${json ? 'JSON' : 'text'}`);
  }
}
