import type { Place } from './tree.js';

export const TAG = /[#!@$*]|[\p{L}\p{N}_-]+(?:,[\p{L}\p{N}_-]+)*/uy;
export const SPACE = /\s*/y;

export const unescaped = (text: string): string => text.replace(/\\([[\]\\])/g, '$1');
export const collapsed = (text: string): string => unescaped(text.replace(/\s+/g, ' '));

/** A position in a script's text, with the means to move it and to name it. */
export class Scanner {
  offset = 0;
  private readonly lineStarts = [0];

  constructor(
    readonly text: string,
    private readonly file: string,
  ) {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.lineStarts.push(at + 1);
  }

  get ended(): boolean {
    return this.offset >= this.text.length;
  }

  /** In `[[[`, the first bracket is text. */
  get atOpening(): boolean {
    return this.text.startsWith('[[', this.offset) && this.text[this.offset + 2] !== '[';
  }

  get atClosing(): boolean {
    return this.text.startsWith(']]', this.offset);
  }

  /** What a sticky pattern matches at an offset, without moving. */
  peek(pattern: RegExp, offset = this.offset): string {
    pattern.lastIndex = offset;
    return pattern.exec(this.text)?.[0] ?? '';
  }

  take(pattern: RegExp): string {
    const found = this.peek(pattern);
    this.offset += found.length;
    return found;
  }

  /** Takes text, still escaped, up to double brackets, `limit` or a character that `stop` accepts. */
  takeText(limit = this.text.length, stop?: RegExp): string {
    const { text, offset: start } = this;
    for (; this.offset < limit; this.offset++) {
      const character = text.charAt(this.offset);
      if (character === '\\' && '[]\\'.includes(text[this.offset + 1] ?? ' ')) this.offset++;
      else if (character === '[' ? this.atOpening : character === ']' && this.atClosing) break;
      else if (stop?.test(character)) break;
    }
    return text.slice(start, this.offset);
  }

  place(offset: number, length: number): Place {
    const index = this.lineIndex(offset);
    return { file: this.file, line: index + 1, column: offset - (this.lineStarts[index] ?? 0) + 1, length };
  }

  offsetOf({ line, column }: Place): number {
    return (this.lineStarts[line - 1] ?? 0) + column - 1;
  }

  /** Where the line that holds `offset` starts. */
  lineStart(offset: number): number {
    return this.lineStarts[this.lineIndex(offset)] ?? 0;
  }

  private lineIndex(offset: number): number {
    let [low, high] = [0, this.lineStarts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
