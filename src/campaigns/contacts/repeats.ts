/** Room for twice the longest list. Pages that are never written cost no memory. */
const SLOTS = 2 ** 21;

/** A 53-bit hash that is never 0. */
function digest(text: string): number {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    low = Math.imul(low ^ code, 0x85ebca6b);
    low ^= low >>> 15;
    high = Math.imul(high ^ code, 0xc2b2ae35);
    high ^= high >>> 13;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0) || 1;
}

/** The first row on which each text was seen. A Map of a million would take thrice the memory, and pause to grow. */
export class FirstRows {
  private readonly keys = new Float64Array(SLOTS);
  private readonly rows = new Uint32Array(SLOTS);

  /** The row on which the text was first seen, if it has been. Given a row, it remembers a new text. */
  find(text: string, row?: number): number | undefined {
    const key = digest(text);
    let slot = key % SLOTS;
    while (this.keys[slot] && this.keys[slot] !== key) slot = (slot + 1) % SLOTS;
    if (this.keys[slot]) return this.rows[slot];
    if (row === undefined) return undefined;
    this.keys[slot] = key;
    this.rows[slot] = row;
    return undefined;
  }
}
