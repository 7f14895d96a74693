import type { Position, Range } from 'vscode-languageserver';
import { cleanText } from '../language/decode.js';
import { Scanner } from '../language/scanner.js';
import type { Place } from '../language/tree.js';

const LINE_END = /\r\n?|\n/g;

/** Text with the line ending that most lines of `model` have. */
export function endedLike(model: string, text: string): string {
  const endings = model.match(LINE_END) ?? [];
  const count = (ending: string): number => endings.filter((each) => each === ending).length;
  const [ending = '\n'] = ['\n', '\r\n', '\r'].sort((a, b) => count(b) - count(a));
  return text.replace(LINE_END, ending);
}

/**
 * A file's text, both as an editor holds it and as the compiler reads it. The compiler joins accents to their
 * letters and drops invisible marks, so the two agree on lines but not always on columns.
 */
export class Source {
  /** As the compiler reads it. Offsets are into this. */
  readonly text: string;
  private readonly scanner: Scanner;
  private readonly typedLines: readonly string[];

  constructor(
    readonly file: string,
    readonly typed: string,
  ) {
    this.text = cleanText(typed);
    this.scanner = new Scanner(this.text, file);
    this.typedLines = typed.split(LINE_END);
  }

  offsetOf(place: Place): number {
    return this.scanner.offsetOf(place);
  }

  offsetAt({ line, character }: Position): number {
    const typed = this.typedLines[line];
    if (typed === undefined) return this.text.length;
    const column = cleanText(typed.slice(0, character)).length + 1;
    return this.offsetOf({ file: this.file, line: line + 1, column });
  }

  positionAt(offset: number): Position {
    const { line, column } = this.scanner.place(Math.min(offset, this.text.length), 0);
    const typed = this.typedLines[line - 1] ?? '';
    let character = Math.min(column - 1, typed.length);
    if (cleanText(typed) !== typed)
      while (character < typed.length && cleanText(typed.slice(0, character + 1)).length < column)
        character++;
    return { line: line - 1, character };
  }

  /** For text whose lines end with `\n`. */
  typedOffset(offset: number): number {
    const { line, character } = this.positionAt(offset);
    return this.typedLines.slice(0, line).reduce((sum, { length }) => sum + length + 1, character);
  }

  range(start: number, end: number): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  rangeOf(place: Place): Range {
    const start = this.offsetOf(place);
    return this.range(start, start + (place.length || 1));
  }
}
