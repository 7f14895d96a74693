import type { Definition } from '../contracts/definition.js';
import { cleanText } from '../language/decode.js';
import type { Diagnostic } from '../language/diagnostic.js';
import { layOut } from '../language/layout.js';
import { endedLike } from './source.js';
import type { Workspace } from './workspace.js';

export type Formatted =
  | { readonly text: string }
  /** Why the script is left as it is, in words that follow its name. */
  | { readonly refusal: string; readonly errors: readonly Diagnostic[] };

/** A machine without its positions. States where paths meet are named for their lines. */
function meaningOf(definition: Definition | undefined): string {
  const json = JSON.stringify(definition ?? null, (key, value) => (key === 'at' && value?.line ? 0 : value));
  return json.replace(/\bline \d+( \(\d+\))?/g, 'line');
}

/** Lays a script out, once compiling it again has shown that it still says and does the same. */
export async function format(workspace: Workspace, file: string): Promise<Formatted> {
  const errors = (await workspace.diagnostics(file)).filter(({ severity }) => severity === 'error');
  if (errors.length) return { refusal: 'has errors', errors };

  const { typed } = workspace.source(file);
  const { syntaxOf } = workspace;
  // Invisible marks and accents stay as they were typed, unless they stand in the parser's way.
  const laidOut = layOut(typed.replace(/\r\n?/g, '\n'), syntaxOf) ?? layOut(cleanText(typed), syntaxOf);
  const refused = { refusal: 'has a filter or a tag that depends on its layout', errors };
  if (laidOut === undefined) return refused;
  const text = endedLike(typed, laidOut);
  if (text === typed) return { text };

  const meaningIn = async (within: Workspace): Promise<string> =>
    (await within.contextOf(file)).map(({ definition }) => meaningOf(definition)).join();
  const before = await meaningIn(workspace);
  return before === (await meaningIn(workspace.with([[file, text]]))) ? { text } : refused;
}
