import { readFileSync } from 'node:fs';
import { UserError } from '../contracts/user-error.js';
import { format } from '../editor/format.js';
import { Workspace } from '../editor/workspace.js';
import { encodedLike, replaceFile } from '../files/script-file.js';
import { decodeText } from '../language/decode.js';
import { formatDiagnostic } from '../language/diagnostic.js';
import { plural } from './options.js';
import { originsOf, registryFor } from './project.js';

type Result = 'tidy' | 'changed' | 'refused';

const OVERTAKEN = 'has just been changed by something else';

export async function fmt(paths: string[], { check = false }: { check?: boolean }): Promise<void> {
  const origins = originsOf(paths, { partials: true });
  if (!origins.length) throw new UserError(`There are no scripts (.ws) in ${paths.join(', ')}.`);
  const other = origins.find(({ path }) => !/\.ws$/i.test(path));
  if (other) throw new UserError(`${other.path} is not a script. Only .ws files can be laid out.`);

  const workspaces = new Map<string, Workspace>();
  const results = new Map<string, Result>();
  for (const { root, path } of origins) {
    const workspace = workspaces.get(root) ?? new Workspace(await registryFor(root), root);
    workspaces.set(root, workspace);
    const file = workspace.fileAt(path);
    if (!results.has(file)) results.set(file, await formatFile(workspace, file, check));
  }

  const count = (result: Result): number => [...results.values()].filter((each) => each === result).length;
  const [changed, refused] = [count('changed'), count('refused')];
  const counts = [
    changed && `${changed} ${check ? 'to lay out with "wordscript fmt"' : 'laid out'}`,
    refused && `${refused} left untouched`,
  ].filter(Boolean);
  console.log(`Checked ${plural(results.size, 'script')}: ${counts.join(', ') || 'nothing to change'}.`);
  if (refused || (check && changed)) process.exitCode = 1;
}

async function formatFile(workspace: Workspace, file: string, check: boolean): Promise<Result> {
  const refuse = (reason: string): Result => {
    console.error(`${file} ${reason}, so it is left as it is.`);
    return 'refused';
  };
  const { typed } = workspace.source(file);
  const formatted = await format(workspace, file);
  if ('refusal' in formatted) {
    for (const error of formatted.errors) console.error(`${formatDiagnostic(error)}\n`);
    return refuse(formatted.refusal);
  }
  if (formatted.text === typed) return 'tidy';

  const old = readFileSync(file);
  if (decodeText(old) !== typed) return refuse(OVERTAKEN);
  const bytes = await encodedLike(old, formatted.text);
  if (!bytes) return refuse('has bytes that are not text in its encoding');
  try {
    if (!check && !replaceFile(file, old, bytes)) return refuse(OVERTAKEN);
  } catch (error) {
    return refuse(`cannot be written (${(error as NodeJS.ErrnoException).code})`);
  }
  console.log(file);
  return 'changed';
}
