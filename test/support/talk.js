import { createWordscriptEngine, standardPlugins } from '../../src/index.js';
import { project } from './project.js';
import { recordingLogger } from './server.js';

/** Keys are given as text made of keys alone, silence as null, and any other text is speech. */
function inputOf(answer) {
  if (answer === null) return { silence: true };
  if (typeof answer !== 'string') return answer;
  return /^[\d*#]+$/.test(answer) ? { keys: answer } : { speech: answer };
}

/** Holds a conversation in memory. `said` has the text of each turn. */
export async function talk(source, answers = [], { files, plugins = [], ...options } = {}) {
  const logger = recordingLogger();
  const engine = createWordscriptEngine({ plugins: [...standardPlugins(), ...plugins], logger });
  const flow = await (files
    ? engine.load(project({ ...files, 'main.ws': source }).path('main.ws'))
    : engine.compile(source));
  const conversation = engine.start(flow, options);
  const turns = [await conversation.next()];
  for (const answer of answers) turns.push(await conversation.next(inputOf(answer)));
  const said = turns.map(({ text }) => text);
  return { turns, said, last: turns.at(-1), log: logger.lines, warnings: flow.diagnostics };
}
