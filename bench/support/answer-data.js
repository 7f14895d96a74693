// The public answers that accuracy is measured on. They are not part of the project, and lie beside it.
import { existsSync, readFileSync } from 'node:fs';

/** The rows of a file under ../shared/data/answers, without its header. Without the file, the benchmark ends. */
export function rowsOf(name) {
  const file = new URL(`../../../shared/data/answers/${name}`, import.meta.url);
  if (!existsSync(file)) {
    console.log(`../shared/data/answers/${name} is absent, so accuracy is not measured.`);
    process.exit(0);
  }
  return readFileSync(file, 'utf8')
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split('\t'));
}

/** Prints the share of the rows that count. */
export function report(name, rows, counts, goal) {
  const count = rows.filter(counts).length;
  const share = `${((100 * count) / rows.length).toFixed(1)}%`;
  console.log(
    `${name.padEnd(36)}${share.padStart(6)}  ${`${count}/${rows.length}`.padEnd(10)}${goal ? `goal: ${goal}` : ''}`,
  );
}
