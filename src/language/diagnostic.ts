import type { Place } from './tree.js';

export interface Diagnostic extends Place {
  /** Stable and kebab-case, such as `unknown-target`. */
  readonly id: string;
  readonly severity: 'error' | 'warning';
  /** The cause, and the mend. */
  readonly message: string;
  /** The text of the line. */
  readonly source?: string;
}

/** Thrown for a script that has errors. It holds every diagnostic, warnings too. */
export class ScriptError extends Error {
  override readonly name = 'ScriptError';

  constructor(
    readonly diagnostics: readonly Diagnostic[],
    /** The files that were read or looked for: a change to one of them may mend the script. */
    readonly files: readonly string[] = [],
  ) {
    super(diagnostics.map(formatDiagnostic).join('\n\n'));
  }
}

const SNIPPET_WIDTH = 100;

export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { file, line, column, severity, id, message } = diagnostic;
  return [
    `${file}:${line}:${column} ${severity} ${id}`,
    ...snippet(diagnostic),
    ...message.split('\n').map((text) => `  ${text}`),
  ].join('\n');
}

function snippet({ source, line, column, length = 1 }: Diagnostic): string[] {
  if (!source) return [];
  const from = column > SNIPPET_WIDTH - 20 ? column - 40 : 0;
  const shown = source.slice(from, from + SNIPPET_WIDTH).replace(/\p{Cc}/gu, ' ');
  const indent = column - 1 - from;
  const carets = '^'.repeat(Math.max(1, Math.min(length, shown.length - indent)));
  const gutter = ' '.repeat(String(line).length);
  return [`  ${line} | ${shown}`, `  ${gutter} | ${' '.repeat(indent)}${carets}`];
}
