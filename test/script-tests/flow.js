import { compile } from '../../src/compiler/compile.js';
import { quietLogger } from '../../src/contracts/logger.js';
import { createRegistry } from '../../src/contracts/registry.js';
import { Runnable } from '../../src/conversation/runnable.js';
import { standardPlugins } from '../../src/project/standard-plugins.js';
import { parseTranscript } from '../../src/script-tests/parse.js';
import { rehearse } from '../../src/script-tests/rehearse.js';

/** The handovers that the standard plugins declare. */
export const handovers = createRegistry(standardPlugins(), quietLogger).handover;

export async function flowOf(source) {
  const registry = createRegistry(standardPlugins(), { ...quietLogger, warn() {}, error() {} });
  return Runnable.from((await compile(registry, { root: '.', path: 'a.ws', source })).definition, registry);
}

/** The failures of a transcript's tests. */
export async function failuresOf(flow, transcript) {
  const failures = [];
  for (const test of parseTranscript(transcript, 'a.test', flow.registry.handover).tests)
    failures.push((await rehearse(flow, test)).failure);
  return failures.filter(Boolean);
}
