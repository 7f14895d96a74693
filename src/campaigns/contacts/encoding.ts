import { isAscii } from 'node:buffer';
import { createReadStream } from 'node:fs';
import iconv from 'iconv-lite';

const MARKS: readonly (readonly [string, string])[] = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
  ['efbbbf', 'utf-8'],
];
/** Of two that fit equally well the earlier wins. */
const LATIN_PAGES = ['windows-1252', 'macintosh', 'windows-1250', 'cp850', 'windows-1254', 'iso-8859-2'];
const ALPHABETS = [
  'áàâãäåæçéèêëíîïñóôõöøœßúùûüý',
  'ąćęłńóśźż',
  'áčďéěíľňóôřšťúůýž',
  'áéíóöőúüű',
  'ăâîşţ',
  'čćđšž',
  'âçğıİöşü',
];
const SAMPLE_WORDS = 2000;

/** In UTF-16 every digit and separator has a zero byte, always on the same side. */
function unmarkedUtf16(head: Buffer): string | undefined {
  const start = head.subarray(0, 4096);
  const lean = start.reduce((sum, byte, index) => (byte ? sum : sum + (index % 2 ? 1 : -1)), 0);
  if (Math.abs(lean) <= start.length / 20) return undefined;
  return lean > 0 ? 'utf-16le' : 'utf-16be';
}

/** The cells that are not ASCII, from anywhere in the file: its first accent may be on its last row. */
async function accentedCells(file: string): Promise<Buffer> {
  const found: string[] = [];
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    if (isAscii(chunk)) continue;
    const cells = chunk.toString('latin1').split(/[,;\t\r\n]/);
    found.push(...cells.filter((cell) => /[\x80-\xff]/.test(cell)).slice(0, SAMPLE_WORDS));
    if (found.length >= SAMPLE_WORDS) break;
  }
  return Buffer.from(found.join(' '), 'latin1').subarray(0, 16_384);
}

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** How many of a text's accented letters fit one language, less the capitals in the middle of words. */
function plausibility(text: string): number {
  const fits = ALPHABETS.map((letters) => count(text, new RegExp(`[${letters}]`, 'giu')));
  const signs = count(text, /[€£\u00a0]|(?<=\p{L})’|(?<!\p{L})[“–—]|”(?!\p{L})/gu);
  return Math.max(...fits) + signs - count(text, /\p{Ll}(?![A-Z])\p{Lu}|(?![A-Z])(?<=\p{L})\p{Lu}\p{Ll}/gu);
}

async function guessCodePage(sample: Buffer): Promise<string> {
  const text = sample.toString('latin1');
  // In Latin letters accents stand alone. Other alphabets make whole words of high bytes.
  if (count(text, /[\x80-\xff]{3}/g) * 6 > count(text, /[\x80-\xff]/g)) {
    const { analyse } = await import('chardet');
    const latin = /^(?:UTF|ISO-8859-[129]$|windows-125[024])/;
    const best = analyse(sample).find(({ name }) => !latin.test(name) && iconv.encodingExists(name));
    if (best) return best.name;
  }
  const scores = LATIN_PAGES.map((page) => plausibility(iconv.decode(sample, page)));
  return LATIN_PAGES[scores.indexOf(Math.max(...scores))] ?? 'windows-1252';
}

/** A text file's encoding. A code page leaves no mark, so that is a guess. */
export async function encodingOf(file: string, head: Buffer): Promise<{ encoding: string; guess?: true }> {
  const start = head.toString('hex', 0, 4);
  const marked = MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? unmarkedUtf16(head);
  if (marked) return { encoding: marked };
  const sample = await accentedCells(file);
  const text = sample.toString();
  // One stray byte should not garble every accent in a UTF-8 file.
  if (count(text, /[\u0080-\ufffc]/g) >= count(text, /\ufffd/g)) return { encoding: 'utf-8' };
  return { encoding: await guessCodePage(sample), guess: true };
}
