import { innerOf, registryOf } from '../../src/conversation/engine.js';
import { createWordscriptEngine } from '../../src/index.js';
import { buildMedium } from '../../src/publishing/documents/build.js';
import { compiled } from './script.js';

/** Builds a script's text, or the `main.ws` among some files. `content` is that of the first file. */
export async function built(script, medium, { engine = createWordscriptEngine(), ...options } = {}) {
  const flow = await compiled(script, engine);
  const result = await buildMedium(registryOf(engine), innerOf(flow).compiled, { medium, ...options });
  return { ...result, content: result.files[0]?.content };
}

/** A script as plain text. */
export const written = async (script, options) => (await built(script, 'message', options)).content;

/** What a script's web page holds after its title and its table of contents. */
export async function pageBody(script, options) {
  const { content } = await built(script, 'webpage', options);
  return /<\/h1>\s*(?:<nav.*?<\/nav>\s*)?(.*?)\s*<\/main>/s.exec(content)[1];
}
