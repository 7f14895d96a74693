// The thread that compiles a large script, so that the one that answers calls never waits for that.

import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { compile } from '../compiler/compile.js';
import { quietLogger } from '../contracts/logger.js';
import { registryOf } from '../conversation/engine.js';
import { ScriptError } from '../language/diagnostic.js';
import { createWordscriptEngine } from '../project/engine.js';
import { projectOptions } from '../project/options.js';
import { PIECE_EXTENSION } from '../store/pieces.js';
import { packVersion } from '../store/versions.js';
import type { ThreadJob, ThreadResult } from './compiling.js';

const { origin, folder }: ThreadJob = workerData;
const port = parentPort as MessagePort;
const engine = createWordscriptEngine({ ...(await projectOptions(folder)), logger: quietLogger });
try {
  const compiled = await compile(registryOf(engine), origin);
  const { diagnostics, files } = compiled;
  const packed = packVersion(compiled);
  const pieces = [...packed.assets].filter(([id]) => id.endsWith(PIECE_EXTENSION));
  const handedOver = pieces.map(([, bytes]) => bytes.buffer as ArrayBuffer);
  port.postMessage({ packed, diagnostics, files } satisfies ThreadResult, handedOver);
} catch (error) {
  if (!(error instanceof ScriptError)) throw error;
  port.postMessage({ diagnostics: error.diagnostics, files: error.files } satisfies ThreadResult);
}
