import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cleanText, decodeText } from '../../src/language/decode.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);

describe.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-16 LE', utf16],
  ['UTF-16 BE', (text) => utf16(text).swap16()],
])('a file in %s', (_, encode) => {
  it.each(['Café “€5” 😀', 'Спасибо за звонок', '[[b お電話ありがとうございます。一番]]', 'a', ''])(
    'reads "%s" with or without a byte-order mark',
    (text) => {
      expect(decodeText(encode(text))).toBe(text);
      expect(decodeText(encode(`\ufeff${text}`))).toBe(text);
    },
  );
});

describe('decoding', () => {
  it('reads UTF-32 by its mark', () => {
    expect(decodeText(utf32('\ufeffé😀'))).toBe('é😀');
    expect(decodeText(utf32('\ufeffé😀').swap32())).toBe('é😀');
  });

  it('reads Windows-1252 with its euro and curly quotes', () => {
    expect(decodeText(Uint8Array.of(0x93, 0x80, 0x35, 0x94, 0xe9))).toBe('“€5”é');
  });

  it('does not take UTF-8 with a stray zero for UTF-16', () => {
    expect(decodeText(Buffer.from('Thanks for calling us today.\0'))).toContain('Thanks');
  });

  it('keeps the accents of UTF-8 that has one stray byte', () => {
    expect(decodeText(Uint8Array.of(...Buffer.from('Zoë Müller'), 0xa0))).toBe('Zoë Müller\ufffd');
    expect(decodeText(Buffer.from('\x84Gru\xdf\x93', 'latin1'))).toBe('„Gruß“');
  });

  it('never throws', () => {
    const marks = fc.constantFrom([], [0xff, 0xfe], [0xff, 0xfe, 0, 0], [0xef, 0xbb, 0xbf]);
    const total = fc.property(marks, fc.uint8Array(), (mark, bytes) => {
      expect(decodeText(Uint8Array.of(...mark, ...bytes))).toBeTypeOf('string');
    });
    fc.assert(total, { seed: 1 });
  });
});

it('cleaning evens out what cannot be seen, and keeps joiners', () => {
  expect(cleanText('\ufeffa\u200b\r\nb\rc\u00a0e\u0301\u200c')).toBe('a\nb\nc é\u200c');
});
