// Going to where a name is defined, finding where it is used, and changing it everywhere.

import type { Position, Range } from 'vscode-languageserver';
import { UserError } from '../contracts/user-error.js';
import { isName } from '../language/attribute-values.js';
import type { Analysis } from './analysis.js';
import { type Named, type Occurrence, type Span, symbolsOf } from './symbols.js';
import type { Workspace } from './workspace.js';

export interface Location {
  readonly file: string;
  readonly range: Range;
}

/** The name under the cursor, in each flow that holds its file. */
interface Found {
  readonly here: Occurrence;
  readonly symbols: readonly [Named, ...Named[]];
}

const keyOf = ({ file, start }: Span): string => `${start} ${file}`;
const unique = <T extends Span>(spans: T[]): T[] => [
  ...new Map(spans.map((span) => [keyOf(span), span])).values(),
];
const allIn = (workspace: Workspace, flows: readonly Analysis[]): Named[] =>
  flows.flatMap((flow) => symbolsOf(workspace, flow).all);

export const locate = (workspace: Workspace, { file, start, end }: Span): Location => ({
  file,
  range: workspace.source(file).range(start, end),
});

export async function symbolAt(
  workspace: Workspace,
  file: string,
  position: Position,
): Promise<Found | undefined> {
  const offset = workspace.source(file).offsetAt(position);
  const holds = (span: Span): boolean => span.file === file && span.start <= offset && offset <= span.end;
  const [first, ...more] = allIn(workspace, await workspace.contextOf(file)).filter(({ occurrences }) =>
    occurrences.some(holds),
  );
  const here = first?.occurrences.find(holds);
  return first && here && { here, symbols: [first, ...more] };
}

export async function definition(
  workspace: Workspace,
  file: string,
  position: Position,
): Promise<Location[]> {
  const source = workspace.source(file);
  const offset = source.offsetAt(position);
  const flows = await workspace.contextOf(file);
  const named = flows
    .flatMap(({ mentions }) => mentions)
    .filter(({ kind, at }) => kind === 'file' && at.file === file);
  const path = named.find(
    ({ at }) => source.offsetOf(at) <= offset && offset <= source.offsetOf(at) + (at.length ?? 0),
  );
  if (path?.value) return [locate(workspace, { file: path.value, start: 0, end: 0 })];
  const { symbols = [] } = (await symbolAt(workspace, file, position)) ?? {};
  const defining = symbols.flatMap(({ occurrences }) => occurrences.filter(({ defines }) => defines));
  return unique(defining).map((span) => locate(workspace, span));
}

/** A name in a partial is one name for all the flows that include it, and so for all their other files too. */
async function joined(
  workspace: Workspace,
  symbols: readonly Named[],
): Promise<{ group: Named[]; flows: Analysis[] }> {
  const group = new Set(symbols);
  const users = new Map<string, Analysis[]>();
  for (const { occurrences } of group) {
    const keys = new Set(occurrences.map(keyOf));
    for (const file of new Set(occurrences.map((span) => span.file))) {
      const flows = users.get(file) ?? (await workspace.flowsUsing(file));
      users.set(file, flows);
      for (const other of allIn(workspace, flows))
        if (other.occurrences.some((span) => keys.has(keyOf(span)))) group.add(other);
    }
  }
  return { group: [...group], flows: [...new Set([...users.values()].flat())] };
}

const occurrencesOf = (group: readonly Named[]): Occurrence[] =>
  unique(group.flatMap(({ occurrences }) => occurrences)).sort(
    (a, b) => a.file.localeCompare(b.file) || a.start - b.start,
  );

export async function references(
  workspace: Workspace,
  file: string,
  position: Position,
  withDefinitions = true,
): Promise<Location[]> {
  const { group } = await joined(workspace, (await symbolAt(workspace, file, position))?.symbols ?? []);
  return occurrencesOf(group)
    .filter(({ defines }) => withDefinitions || !defines)
    .map((span) => locate(workspace, span));
}

function checkOwn(workspace: Workspace, group: readonly Named[]): void {
  for (const { kind, name, shared } of group) {
    if (shared)
      throw new UserError(
        `"${name}" is given from outside or sent to a service, which would not know a new name.`,
      );
    const declared = kind === 'attribute' && workspace.registry.attribute.has(name);
    if (declared || !occurrencesOf(group).some(({ defines }) => defines))
      throw new UserError(`"${name}" is not named by this script, so it cannot be renamed here.`);
  }
}

/** The name that a rename would change. It throws when that cannot be changed. */
export async function renamable(
  workspace: Workspace,
  file: string,
  position: Position,
): Promise<Range | undefined> {
  const found = await symbolAt(workspace, file, position);
  if (found) checkOwn(workspace, found.symbols);
  return found && locate(workspace, found.here).range;
}

/** The places to write `name` at. It throws when the flows would not mean the same afterwards. */
export async function rename(
  workspace: Workspace,
  file: string,
  position: Position,
  name: string,
): Promise<Location[]> {
  const found = await symbolAt(workspace, file, position);
  if (!found) throw new UserError('There is no section, location, variable or attribute here to rename.');
  const { group, flows } = await joined(workspace, found.symbols);
  checkOwn(workspace, group);
  const [{ kind }] = found.symbols;
  if (kind === 'variable' ? !isName(name) : !/^[\p{L}\p{N}_-]+$/u.test(name))
    throw new UserError(`"${name}" cannot be the name of a ${kind}. Use letters, digits and _.`);
  const isTarget = (named: Named): boolean => named.kind === 'section' || named.kind === 'location';
  const lower = name.toLowerCase();
  const rival = allIn(workspace, flows).some(
    (other) =>
      other.name === lower &&
      !group.includes(other) &&
      (other.kind === kind || (isTarget(other) && isTarget(found.symbols[0]))),
  );
  const provided =
    kind === 'attribute'
      ? workspace.registry.attribute.has(lower)
      : kind === 'variable' &&
        flows.some(({ definition }) => Object.hasOwn(definition?.meta.data ?? {}, lower));
  if (rival || provided) throw new UserError(`"${name}" is already in use. Choose another name.`);

  const spans = occurrencesOf(group);
  await checkHarmless(workspace, spans, name);
  return spans.map((span) => locate(workspace, span));
}

/** A plugin may use a name in a way that the index cannot see, so the result is compiled. */
async function checkHarmless(workspace: Workspace, spans: readonly Span[], name: string): Promise<void> {
  const texts = new Map<string, string>();
  for (const { file, start, end } of spans.toReversed()) {
    const text = texts.get(file) ?? workspace.source(file).text;
    texts.set(file, text.slice(0, start) + name + text.slice(end));
  }
  const faultsIn = (flows: readonly Analysis[]): Map<string, string> =>
    new Map(
      flows
        .flatMap(({ diagnostics }) => diagnostics)
        .map(({ id, file, line, message }) => [`${id} ${file} ${line}`, message]),
    );
  const flowsIn = async (within: Workspace): Promise<Analysis[]> => {
    const flows = [];
    for (const file of texts.keys()) flows.push(...(await within.flowsUsing(file)));
    return flows;
  };
  const earlier = await flowsIn(workspace);
  const after = faultsIn(await flowsIn(workspace.with(texts)));
  if (!after.size) return;
  const before = faultsIn(earlier);
  for (const [fault, message] of after)
    if (!before.has(fault)) throw new UserError(`That name would cause a fault: ${message}`);
}
