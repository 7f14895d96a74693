import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { json, type RequestHandler, Router } from 'express';
import { z } from 'zod';
import { Conflict } from '../../campaigns/status.js';
import { UserError } from '../../contracts/user-error.js';
import { registryOf } from '../../conversation/engine.js';
import { complete } from '../../editor/completion.js';
import { format } from '../../editor/format.js';
import { Workspace } from '../../editor/workspace.js';
import type { Core } from '../core.js';
import { checkScript, createScript, readScript, saveScript } from '../script-files.js';
import { teach } from '../teaching.js';
import type { EditorSetup, Finding } from './editor-shapes.js';

const FILE = z.object({ file: z.string() });
const TEXT = FILE.extend({ text: z.string() });
const CURSOR = TEXT.extend({ position: z.object({ line: z.int().min(0), character: z.int().min(0) }) });
const SAVE = TEXT.extend({ revision: z.string() });
const LESSON = z.object({
  flow: z.string(),
  state: z.string(),
  sentence: z.string().max(2000),
  event: z.string().optional(),
});
const NEW_FLOW = z.object({ name: z.string() });

const FIRST_SCRIPT = `Hello, and thanks for calling.

[[prompt For our opening hours, say hours or press 1.
  [[response 1, hours
    We are open from nine until five.
  ]]
]]

Goodbye.
`;

function fieldsIn<T>(shape: z.ZodType<T>, given: unknown): T {
  const { data, error } = shape.safeParse(given ?? {});
  if (!error) return data;
  throw new UserError(error.issues.map(({ path, message }) => `"${path.join('.')}": ${message}.`).join(' '));
}

/** What lets the console change scripts. Without `editable` it only says that it cannot. */
export function editorRoutes(core: Core, editable: boolean): Router {
  const { folder, logger } = core;
  const { root } = folder;
  const registry = registryOf(core.engine);
  const saved = new Workspace(registry, root);
  const body = json({ limit: '12mb' });
  const allowed: RequestHandler = (_request, response, next) => {
    if (editable) return next();
    response
      .status(403)
      .json({ error: 'This server does not change scripts. Start it with: wordscript serve --edit' });
  };

  function editing({ file: given, text }: z.infer<typeof TEXT>): [Workspace, file: string] {
    checkScript(root, given);
    const file = saved.fileAt(saved.pathOf(given));
    return [saved.with([[file, text]]), file];
  }

  const setup = (): EditorSetup => ({
    editable,
    project: createHash('sha256').update(resolve(root)).digest('hex').slice(0, 12),
    rawTags: [...registry.tag].filter(([, { raw }]) => raw).map(([name]) => name),
  });

  return Router()
    .get('/editor', (_request, response) => void response.json(setup()))
    .get('/editor/script', allowed, (request, response) => {
      response.json(readScript(root, fieldsIn(FILE, request.query).file));
    })
    .put('/editor/script', allowed, body, async (request, response) => {
      const script = await saveScript(root, fieldsIn(SAVE, request.body));
      logger.info({}, `The console saved ${script.file}.`);
      await folder.catchUp();
      response.json(script);
    })
    .post('/editor/flows', allowed, body, async (request, response) => {
      const { name } = fieldsIn(NEW_FLOW, request.body);
      if (!/^[\p{L}\p{N}][\p{L}\p{N}_-]{0,59}$/u.test(name))
        throw new UserError(
          'A name has up to 60 letters, digits, - and _, and starts with a letter or a digit.',
        );
      const rival = [...folder.scripts.keys()].find((known) => known.toLowerCase() === name.toLowerCase());
      if (rival) throw new Conflict(`There is already a flow "${rival}". Choose another name.`);
      const script = createScript(saved.fileAt(`${name}.ws`), FIRST_SCRIPT);
      await folder.catchUp();
      response.status(201).json(script);
    })
    .post('/editor/check', allowed, body, async (request, response) => {
      const [workspace, file] = editing(fieldsIn(TEXT, request.body));
      const source = workspace.source(file);
      const findings = (await workspace.diagnostics(file)).map(
        (each): Finding => (each.file === file ? { ...each, range: source.rangeOf(each) } : each),
      );
      response.json(findings);
    })
    .post('/editor/complete', allowed, body, async (request, response) => {
      const cursor = fieldsIn(CURSOR, request.body);
      response.json(await complete(...editing(cursor), cursor.position));
    })
    .post('/editor/example', allowed, body, async (request, response) => {
      response.json(await teach(core, saved, fieldsIn(LESSON, request.body)));
    })
    .post('/editor/format', allowed, body, async (request, response) => {
      const formatted = await format(...editing(fieldsIn(TEXT, request.body)));
      if ('refusal' in formatted)
        throw new UserError(`The script ${formatted.refusal}, so it is left as it is.`);
      response.json(formatted);
    });
}
