import type { Reporter } from '../contracts/tag.js';
import type { Diagnostic } from '../language/diagnostic.js';
import type { Place } from '../language/tree.js';

const MOST = 500;

/** Gathers the diagnostics of one compilation. A partial that is included twice is reported once. */
export class Report implements Reporter {
  private readonly found = new Map<string, Diagnostic>();
  private readonly counts = { error: 0, warning: 0 };

  get failed(): boolean {
    return this.counts.error > 0;
  }

  /** Whether there is an error with none of these ids. */
  failedBeyond(ids: readonly string[]): boolean {
    return [...this.found.values()].some(({ id, severity }) => severity === 'error' && !ids.includes(id));
  }

  /** Nothing more of this severity is shown, so no time need go into suggestions. */
  isFull(severity: Diagnostic['severity']): boolean {
    return this.counts[severity] > MOST;
  }

  readonly error = (id: string, message: string, at: Place): void =>
    this.add({ id, severity: 'error', message, ...at });

  readonly warn = (id: string, message: string, at: Place): void =>
    this.add({ id, severity: 'warning', message, ...at });

  add(diagnostic: Diagnostic): void {
    const { id, severity, file, line, column, message } = diagnostic;
    const key = `${id} ${file} ${line} ${column} ${message.split('\n', 1)[0]}`;
    if (this.found.has(key) || ++this.counts[severity] > MOST + 1) return;
    const overflow = {
      id: 'too-many',
      message: `More than ${MOST} ${severity}s. Mend those above, then check again.`,
    };
    this.found.set(key, this.counts[severity] > MOST ? { ...diagnostic, ...overflow } : diagnostic);
  }

  /** In the order of the files and their lines, each with the text of its line. */
  list(sources: ReadonlyMap<string, string>): Diagnostic[] {
    const files = [...sources.keys()];
    const lines = new Map<string, string[] | undefined>();
    return [...this.found.values()]
      .sort((a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column)
      .map((diagnostic) => {
        const { file, line } = diagnostic;
        if (!lines.has(file)) lines.set(file, sources.get(file)?.split('\n'));
        return { ...diagnostic, source: lines.get(file)?.[line - 1] };
      });
  }
}
