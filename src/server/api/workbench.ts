import { readFile } from 'node:fs/promises';
import { Router } from 'express';
import { diagramOf } from '../../graph/diagram.js';
import { cleanText, decodeText } from '../../language/decode.js';
import { readSources } from '../../store/versions.js';
import type { FlowDetail, FlowSummary } from '../console/protocol.js';
import type { Core } from '../core.js';
import type { Watched } from '../flow-folder.js';

const count = (watched: Watched | undefined, severity: string): number =>
  watched?.diagnostics.filter((each) => each.severity === severity).length ?? 0;

async function stored({ store }: Core, name: string, version: string): Promise<FlowDetail | undefined> {
  const row = await store.db
    .selectFrom('versions')
    .select('definition')
    .where('id', '=', version)
    .where('flow', '=', name)
    .executeTakeFirst();
  if (!row) return undefined;
  const sources = Object.entries(await readSources(store, version)).map(([file, text]) => ({ file, text }));
  return { name, version, sources, diagnostics: [], diagram: diagramOf(JSON.parse(row.definition)) };
}

/** A script with errors has no version in the store, so its text comes from the files that the compiler read. */
function unstored({ file, files, diagnostics }: Watched): Promise<FlowDetail['sources']> {
  const faulty = files.filter((each) => diagnostics.some((diagnostic) => diagnostic.file === each));
  return Promise.all(
    [...new Set([file, ...faulty])].map(async (each) => ({
      file: each,
      text: await readFile(each)
        .then((bytes) => cleanText(decodeText(bytes)))
        .catch(() => ''),
    })),
  );
}

async function current(core: Core, name: string): Promise<FlowDetail | undefined> {
  const watched = core.folder.scripts.get(name);
  if (!watched) return undefined;
  const served = core.flows.get(name);
  const good = served && (await stored(core, name, served.version));
  return {
    name,
    version: good?.version ?? null,
    sources: good && !count(watched, 'error') ? good.sources : await unstored(watched),
    diagnostics: watched.diagnostics,
    diagram: good?.diagram ?? null,
  };
}

/** The flows as their author sees them. */
export function workbenchRoutes(core: Core): Router {
  const { flows, folder } = core;
  const summaryOf = (name: string): FlowSummary => ({
    name,
    version: flows.get(name)?.version ?? null,
    errors: count(folder.scripts.get(name), 'error'),
    warnings: count(folder.scripts.get(name), 'warning'),
    dials: ['organization', 'callback', 'purpose'].every(
      (attribute) => flows.get(name)?.flow.definition.meta.scopes[0]?.[attribute],
    ),
  });
  return Router()
    .get('/flows', (_request, response) => void response.json(flows.names.map(summaryOf)))
    .get('/flows/:name', async ({ params: { name }, query: { version } }, response) => {
      const detail = await (version ? stored(core, name, String(version)) : current(core, name));
      if (detail) return void response.json(detail);
      const error = `The server has no ${version ? `version ${version} of a ` : ''}flow "${name}".`;
      response.status(404).json({ error });
    });
}
