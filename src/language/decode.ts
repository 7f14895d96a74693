/** Reads a file's bytes in whichever encoding an editor or a spreadsheet saved them. */
export function decodeText(bytes: Uint8Array): string {
  const startsWith = (...mark: number[]): boolean => mark.every((byte, index) => bytes[index] === byte);
  if (startsWith(0xff, 0xfe, 0, 0)) return decodeUtf32(bytes, true);
  if (startsWith(0, 0, 0xfe, 0xff)) return decodeUtf32(bytes, false);
  if (startsWith(0xff, 0xfe)) return new TextDecoder('utf-16le').decode(bytes);
  if (startsWith(0xfe, 0xff)) return new TextDecoder('utf-16be').decode(bytes);
  if (startsWith(0xef, 0xbb, 0xbf)) return new TextDecoder().decode(bytes);

  const utf8 = decodeValidUtf8(bytes);
  const utf16 = unmarkedUtf16(bytes, utf8 !== undefined);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  if (utf8 !== undefined) return utf8;
  // One stray byte should not garble every accent in a UTF-8 file.
  const damaged = new TextDecoder().decode(bytes);
  const count = (pattern: RegExp): number => damaged.match(pattern)?.length ?? 0;
  if (count(/[\u0080-\ufffc]/g) > count(/\ufffd/g)) return damaged;
  // Without `stream`, Node 20 takes a short cut that reads Latin-1, and loses € and curly quotes.
  return new TextDecoder('windows-1252').decode(bytes, { stream: true });
}

/** Evens out the differences that an author cannot see. Joiners stay, because words and emoji need them. */
export function cleanText(text: string): string {
  return text
    .replace(/[\ufeff\u200b\u2060]/g, '')
    .replace(/\r\n?/g, '\n')
    .replace(/[\u00a0\u2007\u202f]/g, ' ')
    .normalize('NFC');
}

function decodeValidUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** In UTF-16 every space, digit and bracket has a zero byte, always on the same side. */
function unmarkedUtf16(bytes: Uint8Array, couldBeUtf8: boolean): string | undefined {
  const pairs = Math.min(Math.floor(bytes.length / 2), 4096);
  let first = 0;
  let second = 0;
  for (let pair = 0; pair < pairs; pair++) {
    if (bytes[pair * 2] === 0) first++;
    if (bytes[pair * 2 + 1] === 0) second++;
  }
  const strayZeros = couldBeUtf8 ? pairs / 10 : pairs / 100;
  if (Math.abs(first - second) <= strayZeros) return undefined;
  return second > first ? 'utf-16le' : 'utf-16be';
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = '';
  for (let offset = 4; offset + 4 <= bytes.length; offset += 4) {
    const point = view.getUint32(offset, littleEndian);
    text += String.fromCodePoint(point <= 0x10ffff ? point : 0xfffd);
  }
  return text;
}
