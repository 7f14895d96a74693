import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { SaxesParser } from 'saxes';
import yauzl, { type Entry, type Options, type ZipFile } from 'yauzl';

/** What to do with a part's XML. Names come without their namespace prefixes. */
export interface Visitor {
  open?(tag: string, attributes: Readonly<Record<string, string>>): void;
  /** `text` is what stands between the tag and the one before it. */
  close?(tag: string, text: string): void;
}

const MAX_PARTS = 10_000;
/** A cell holds at most 32,767 characters. */
const MAX_BETWEEN_TAGS = 1_000_000;
const MAX_DEPTH = 100;
/** Real sheets shrink to about a twentieth. */
const MAX_RATIO = 200;
const SMALL_PART = 2 ** 20;

function findPart(zip: ZipFile, path: string): Promise<Entry | undefined> {
  if (zip.entryCount > MAX_PARTS) throw new Error(`it has more than ${MAX_PARTS} parts`);
  return new Promise((resolve, reject) => {
    zip.on('entry', (entry: Entry) =>
      entry.fileName.toLowerCase() === path.toLowerCase() ? resolve(entry) : zip.readEntry(),
    );
    zip.on('end', () => resolve(undefined)).on('error', reject);
    zip.readEntry();
  });
}

async function* visitXml(xml: Readable, visitor: Visitor): AsyncGenerator<void> {
  const parser = new SaxesParser({ position: false, xmlns: false });
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  let text = '';
  let depth = 0;
  let sinceTag = 0;
  const append = (more: string): void => {
    text += more;
  };
  parser.on('text', append);
  parser.on('cdata', append);
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > MAX_DEPTH) throw new Error('its XML nests too deeply');
    text = '';
    sinceTag = 0;
    visitor.open?.(local(name), attributes);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    visitor.close?.(local(name), text);
  });
  for await (const chunk of xml.setEncoding('utf8') as AsyncIterable<string>) {
    sinceTag += chunk.length;
    if (sinceTag > MAX_BETWEEN_TAGS) throw new Error('one of its cells is past the limit of 1 MB');
    parser.write(chunk);
    yield;
  }
  parser.close();
}

/** Streams one XML part of a zip file through a visitor, and stops after each chunk. A missing part is empty. */
export async function* visitPart(
  file: string,
  path: string,
  megabytes: number,
  visitor: Visitor,
): AsyncGenerator<void> {
  const zip = await promisify<string, Options, ZipFile>(yauzl.open)(file, {
    lazyEntries: true,
    autoClose: false,
  });
  try {
    const part = await findPart(zip, path);
    if (!part) return;
    // The reader fails as soon as a part yields more than it declares.
    const limit = Math.min(megabytes * 2 ** 20, SMALL_PART + part.compressedSize * MAX_RATIO);
    if (part.uncompressedSize > limit)
      throw new Error(`unpacked, it is past the limit of ${megabytes} MB or ${MAX_RATIO} times its size`);
    yield* visitXml(await promisify<Entry, Readable>(zip.openReadStream.bind(zip))(part), visitor);
  } finally {
    zip.close();
  }
}

/** Visits the whole of a part. */
export async function readPart(...part: Parameters<typeof visitPart>): Promise<void> {
  for await (const _ of visitPart(...part));
}
