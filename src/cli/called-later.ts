// A `call-later` names another flow, so only a look at the whole folder can check it.

import { identityOf } from '../campaigns/rules/identity.js';
import { type Compiled, compile } from '../compiler/compile.js';
import { stemOf } from '../compiler/paths.js';
import { messageOf } from '../contracts/logger.js';
import type { Registry } from '../contracts/registry.js';
import { locate } from '../files/locate.js';
import { scriptsIn } from '../files/scripts.js';
import { type Diagnostic, ScriptError } from '../language/diagnostic.js';
import { didYouMean } from '../language/suggest.js';

async function faultOf(
  registry: Registry,
  root: string,
  name: string,
): Promise<Pick<Diagnostic, 'id' | 'message'> | undefined> {
  const scripts = scriptsIn(root);
  const file = scripts.find((script) => stemOf(script) === name);
  if (!file) {
    const mend = didYouMean(stemOf(name), scripts.map(stemOf), 'Give the name of a flow in this folder.');
    return { id: 'missing-file', message: `There is no flow "${name}" to call with. ${mend}` };
  }
  try {
    identityOf((await compile(registry, locate(file, root))).definition);
    return undefined;
  } catch (error) {
    const message = error instanceof ScriptError ? `The flow "${name}" has errors.` : messageOf(error);
    return { id: 'bad-value', message: `This call cannot be booked. ${message}` };
  }
}

/** Warns of each `call-later` whose flow is missing, or is not one that the dialer can use. */
export async function checkCalledLater(
  registry: Registry,
  { definition, origin, sources }: Compiled,
): Promise<Diagnostic[]> {
  const warnings: Diagnostic[] = [];
  for (const { meta } of Object.values(definition.states)) {
    const { wait, at } = meta;
    const [parts] = wait?.kind === 'handover' && wait.tag === 'call-later' ? wait.args : [];
    if (!parts?.every((part) => typeof part === 'string')) continue;
    const fault = await faultOf(registry, origin.root, parts.join(''));
    const source = sources.get(at.file)?.split('\n')[at.line - 1];
    if (fault) warnings.push({ ...fault, severity: 'warning', ...at, source });
  }
  return warnings;
}
