import { createWordscriptEngine, standardPlugins } from '../../src/index.js';
import { project } from './project.js';

/** An engine with the standard plugins and one more for each `install`, and what it logs. */
export function engineWith(...installs) {
  const logged = [];
  const write = (level) => (fields, message) => logged.push({ level, ...fields, message });
  const logger = Object.fromEntries(['debug', 'info', 'warn', 'error'].map((level) => [level, write(level)]));
  const plugins = installs.map((install, index) => ({ manifest: { name: `Mine ${index + 1}` }, install }));
  const engine = createWordscriptEngine({ plugins: [...standardPlugins(), ...plugins], logger });
  return { engine, logged: (level) => logged.filter((line) => line.level === level) };
}

/** Compiles a script's text, or the `main.ws` among some files. */
export function compiled(script, engine = createWordscriptEngine()) {
  return typeof script === 'string' ? engine.compile(script) : engine.load(project(script).path('main.ws'));
}

/** Errors and warnings alike. */
export async function diagnosticsOf(script, engine) {
  const { diagnostics } = await compiled(script, engine).catch((error) => {
    if (error.name !== 'ScriptError') throw error;
    return error;
  });
  return diagnostics;
}

/** Each diagnostic as `line:column id`. */
export const faults = async (script, engine) =>
  (await diagnosticsOf(script, engine)).map(({ line, column, id }) => `${line}:${column} ${id}`);

/** The text of each turn, given these inputs. */
export async function heard(script, inputs = [], engine = createWordscriptEngine()) {
  const conversation = engine.start(await compiled(script, engine), { variables: { name: 'Ada' } });
  const texts = [];
  for (const input of [undefined, ...inputs]) texts.push((await conversation.next(input)).text);
  return texts;
}
