import { element } from './markup.js';
import type { Section } from './section.js';

const ROUNDS = 10;

/** The sections from which the call can neither end nor wait for the caller. */
function trappedIn(sections: ReadonlyMap<string, Section>): Set<string> {
  const sources = new Map([...sections.keys()].map((name) => [name, [] as string[]]));
  for (const [name, { onward }] of sections) for (const target of onward) sources.get(target)?.push(name);
  const free = new Set([...sections].filter(([, { yields }]) => yields).map(([name]) => name));
  for (const name of free) for (const source of sources.get(name) ?? []) free.add(source);
  return new Set([...sections.keys()].filter((name) => !free.has(name)));
}

/** Ends each endless loop after some rounds. Gives the elements that start their counts. */
export function limitLoops(sections: ReadonlyMap<string, Section>): string[] {
  const starts: string[] = [];
  const trapped = trappedIn(sections);
  for (const first of trapped) {
    const path = new Set<string>();
    let name: string | undefined = first;
    while (name !== undefined && trapped.delete(name)) {
      path.add(name);
      [name] = sections.get(name)?.onward ?? [];
    }
    const section = name !== undefined && path.has(name) ? sections.get(name) : undefined;
    if (!section) continue;
    const rounds = section.result('rounds');
    section.mark(
      `This loop never waits for the caller, so the call ends after ${ROUNDS} rounds. Give it a way out.`,
    );
    section.lines.unshift(
      element(`if ${rounds} = ${ROUNDS}`, '[[exit]]'),
      section.set(rounds, `= ${rounds} + 1`),
    );
    starts.push(section.set(rounds, '= 0'));
  }
  return starts;
}
