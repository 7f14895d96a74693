// No font can be measured here, so widths are estimates that err on the wide side.

export const LINE_HEIGHT = 16;

/** Lines of text and the room that they need. The first `strong` of them are the label; the rest, detail. */
export interface Block {
  readonly lines: readonly string[];
  readonly strong: number;
  readonly width: number;
  readonly height: number;
}

function widthOf(text: string): number {
  let width = 0;
  for (const character of text) {
    if (character >= '\u2e80') width += 14;
    else if (/[ilj.,:;'!| ]/.test(character)) width += 4.2;
    else width += /[mwMW@%]/.test(character) ? 12 : /\p{Lu}/u.test(character) ? 9.4 : 7.6;
  }
  return Math.ceil(width);
}

/** Breaks text into at most `most` lines, ending in an ellipsis if there is more. */
function wrap(text: string, width: number, most: number): string[] {
  const lines: string[] = [];
  let [line, used] = ['', 0];
  for (const character of text.trim()) {
    used += widthOf(character);
    if (used > width && character !== ' ') {
      const space = line.lastIndexOf(' ');
      const full = space > 0 ? line.slice(0, space) : line;
      if (lines.length + 1 === most) return [...lines, `${full}…`];
      lines.push(full);
      line = line.slice(full.length).trimStart();
      used = widthOf(line + character);
    }
    line += character;
  }
  return line ? [...lines, line] : lines;
}

/** A label over its detail, each held to its number of lines. */
export function blockOf(
  label: string,
  detail: string,
  width: number,
  most: readonly [number, number],
): Block {
  const strong = wrap(label, width, most[0]);
  const lines = [...strong, ...wrap(detail, width, most[1])];
  const widest = Math.max(0, ...lines.map(widthOf));
  return { lines, strong: strong.length, width: widest, height: lines.length * LINE_HEIGHT };
}
