import type { Setup } from '../transcript.js';
import type { Edge, Explorer, Position } from './explorer.js';

/** In the explorer's measure of work. It is a count and not a time, so that every machine writes the same tests. */
const BUDGET = 300_000;
/** Looking for rare values and combinations of answers ends after this much work with no find. */
const PATIENCE = 20_000;
const DEEPEST = 450;
/** A counter has endless values; only so many are followed at one place. */
const MOST_VALUES = 12;
/** How many moves a test goes on for after its first aim, and how many positions are tried for each. */
const LONG_TEST = 20;
const LOOK_AHEAD = 12;

/** The positions that lead to one, from the start of its call. */
export function pathTo(position: Position): Position[] {
  const path: Position[] = [];
  for (let at: Position | undefined = position; at; at = at.before) path.push(at);
  return path.reverse();
}

/**
 * Finds a short call to every transition that it can, breadth first. Positions at a new place go first, then those
 * with a new value of a deciding variable at a place, and last those that only combine known ones.
 */
export async function search(
  explorer: Explorer,
  setups: readonly Setup[],
): Promise<{ found: Map<Edge, Position>; stopped: boolean }> {
  const found = new Map<Edge, Position>();
  const known = new Set<string>();
  const values = new Map<string, Set<string>>();
  const places = new Set<string>();
  const [fresh, novel, combined]: [Position[], Position[], Position[]] = [[], [], []];
  let lastFind = 0;

  function note(position: Position): void {
    for (const edge of position.took) {
      if (found.has(edge)) continue;
      found.set(edge, position);
      lastFind = explorer.work;
    }
    const { state, memory, ended } = position.snapshot;
    if (ended || position.depth >= DEEPEST) return;
    const guess = explorer.guessAt(position.snapshot);
    // At a follow-up, the misses of its first prompt count too, until it has some of its own.
    const misses = memory.misses?.[state] ?? memory.misses ?? {};
    const place = JSON.stringify([state, misses, memory.stack?.slice(-3), memory.loops, guess]);
    const facts = Object.entries(memory.variables)
      .filter(([name]) => explorer.hints.deciding.has(name))
      .map(([name, value]): [string, string] => [name, JSON.stringify(value ?? null)]);
    for (const [form, marks] of Object.entries(memory.forms ?? {}))
      for (const [name, mark = ''] of Object.entries(marks)) facts.push([`(${form} ${name})`, mark]);
    facts.push(['(language)', memory.language ?? '']);
    for (const [name, value] of Object.entries(position.setup))
      if (name !== 'given') facts.push([`(${name})`, String(value)]);
    const key = `${place}${facts.sort()}`;
    if (known.has(key)) return;
    known.add(key);
    let isNovel = false;
    for (const [name, value] of facts) {
      const seen = values.get(place + name) ?? new Set();
      values.set(place + name, seen);
      if (seen.has(value) || seen.size >= MOST_VALUES) continue;
      seen.add(value);
      isNovel = true;
    }
    // Another clock or medium opens other ways, but retries and guesses go as they did.
    const isRetry = guess !== undefined || Object.values(misses).some(Boolean);
    const visit = isRetry ? place : `${setups.indexOf(position.setup)} ${place}`;
    (places.has(visit) ? (isNovel ? novel : combined) : fresh).push(position);
    places.add(visit);
  }

  // The usual call is searched first, so that a test has a clock or a medium only when it needs one.
  const waiting = [...setups];
  while (found.size < explorer.edges.length && explorer.work < BUDGET) {
    const patient = explorer.work - lastFind < PATIENCE;
    const setup = fresh.length || (patient && novel.length) ? undefined : waiting.shift();
    if (setup) {
      const first = await explorer.begin(setup);
      if (first) note(first);
      continue;
    }
    const position = fresh.shift() ?? (patient ? (novel.shift() ?? combined.shift()) : undefined);
    if (!position) break;
    for (const next of await explorer.after(position)) note(next);
  }
  return { found, stopped: explorer.work >= BUDGET };
}

/** The nearest position that takes a transition not yet covered. One that keeps the call going is preferred. */
async function nearestNew(
  explorer: Explorer,
  from: Position,
  isNew: (position: Position) => boolean,
): Promise<Position | undefined> {
  const placeOf = ({ snapshot: { state, memory } }: Position): string =>
    JSON.stringify([state, memory.misses?.[state]]);
  const seen = new Set([placeOf(from)]);
  const queue = [from];
  let ending: Position | undefined;
  for (const [index, position] of queue.entries()) {
    if (index >= LOOK_AHEAD) break;
    const after = await explorer.after(position);
    const going = after.filter(({ done }) => !done);
    const fresh = going.filter(isNew);
    // What comes back to the same question goes before what leaves it.
    const best = fresh.find(({ snapshot }) => snapshot.state === position.snapshot.state) ?? fresh[0];
    if (best) return best;
    ending ??= after.find(isNew);
    for (const next of going) {
      if (!seen.has(placeOf(next))) queue.push(next);
      seen.add(placeOf(next));
    }
  }
  return ending;
}

/** Chooses few calls that take every transition found: each goes to one, then on to others while any is near. */
export async function cover(explorer: Explorer, found: ReadonlyMap<Edge, Position>): Promise<Position[]> {
  const covered = new Set<Edge>();
  const calls: Position[] = [];
  const isNew = ({ took }: Position): boolean => took.some((edge) => !covered.has(edge));
  const ends = ({ done }: Position): number => (done ? 1 : 0);
  const start = explorer.work;
  for (const [edge, witness] of [...found].sort(([, a], [, b]) => ends(a) - ends(b))) {
    if (explorer.work - start > 2 * BUDGET) break;
    if (covered.has(edge)) continue;
    // Writing and replaying a call is work too.
    explorer.work += witness.depth * 10;
    const longest = Math.min(witness.depth + LONG_TEST, DEEPEST);
    let last = witness;
    for (let next: Position | undefined = witness; next; ) {
      last = next;
      for (const { took } of pathTo(last)) for (const taken of took) covered.add(taken);
      const goOn: boolean = last.depth < longest && explorer.work - start < BUDGET;
      next = goOn ? await nearestNew(explorer, last, isNew) : undefined;
      if (!next && explorer.isBusy(last) && last.depth < DEEPEST) [next] = await explorer.after(last);
    }
    calls.push(last);
  }
  return calls;
}
