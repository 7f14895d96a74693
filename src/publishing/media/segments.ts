// 3GPP TS 23.038: the default alphabet, and the extension table, whose characters take two septets.
const BASIC = /[\n\r -_a-z£¥èéùìòÇØøÅåΔΦΓΛΩΠΨΣΘΞÆæßÉ¤¡ÄÖÑÜ§¿äöñüà]/;
const EXTENDED = /[\f^{}\\[~\]|€]/;

const septets = (character: string): number => (EXTENDED.test(character) ? 2 : BASIC.test(character) ? 1 : 0);

export interface Segments {
  readonly count: number;
  /** The characters that GSM-7 lacks. With any, the whole text goes as UCS-2. */
  readonly unusual: readonly string[];
}

/** How many SMS segments a text takes. Each of several gives up room to a header, and none splits a character. */
export function segmentsOf(text: string): Segments {
  const characters = [...text];
  const unusual = [...new Set(characters.filter((character) => !septets(character)))];
  const sizes = characters.map(unusual.length ? ({ length }) => length : septets);
  const [alone, joined] = unusual.length ? [70, 67] : [160, 153];
  if (sizes.reduce((sum, size) => sum + size, 0) <= alone) return { count: text ? 1 : 0, unusual };
  let [count, used] = [1, 0];
  for (const size of sizes) {
    if (used + size > joined) [count, used] = [count + 1, 0];
    used += size;
  }
  return { count, unusual };
}
