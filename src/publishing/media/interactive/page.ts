import { readFile } from 'node:fs/promises';
import { actionsOf } from '../../../checks/actions.js';
import type { Definition } from '../../../contracts/definition.js';
import type { BuiltFile, MediaContext } from '../../../contracts/media.js';
import type { Registered } from '../../../contracts/plugin.js';
import { languageOf } from '../../../conversation/machine/world.js';
import { baseOf } from '../../../conversation/speech/translation.js';
import { STANDARD_TYPES } from '../../../conversation/understanding/values/types.js';
import { escapeHtml } from '../../../language/escape.js';
import { packagePath } from '../../../package-root.js';
import { dataUrl } from '../../documents/html.js';
import { styleElement } from '../../documents/shell.js';
import { lookedUp } from './looked-up.js';
import { type Payload, publicDefinition } from './payload.js';

const bundled = (name: string): Promise<string> => readFile(packagePath(`dist/pages/${name}`), 'utf8');

const typesOf = ({ states }: Definition): string[] =>
  Object.values(states).flatMap(
    ({ meta: { wait } }) => (wait?.kind === 'prompt' && wait.collect?.type) || [],
  );

const STEMMERS = { es: 'spanish', fr: 'french', de: 'german' };

/** The scripts that a flow needs, with the player last. */
function scriptsOf(definition: Definition): Set<string> {
  const { states, meta } = definition;
  const types = typesOf(definition);
  const written = meta.scopes.flatMap(({ language = '', listen = '' }) => [language, listen]);
  const switched = Object.values(states)
    .flatMap(actionsOf)
    .flatMap((action) =>
      action.type === 'note' && action.params.name === 'language' ? String(action.params.text) : [],
    );
  const languages = [...written, ...switched, ...Object.keys(meta.catalogues)].map((each) =>
    baseOf(each.toLowerCase()),
  );
  const chooses = Object.values(states).some(({ meta: { wait } }) => wait?.kind === 'prompt' && wait.choose);
  return new Set([
    ...types.flatMap((type) => STANDARD_TYPES[type]?.libraries ?? []),
    ...(meta.patterns.length ? ['re2js'] : []),
    ...(chooses ? ['double-metaphone'] : []),
    ...Object.entries(STEMMERS).flatMap(([language, stemmer]) =>
      languages.includes(language) ? stemmer : [],
    ),
    types.length ? 'player' : 'player-without-types',
  ]);
}

function warningsOf(definition: Definition): string[] {
  const { states, meta } = definition;
  const foreign = [...new Set(typesOf(definition))]
    .filter((type) => !Object.hasOwn(STANDARD_TYPES, type))
    .join(', ');
  const tasks = Object.values(states).flatMap(({ meta: { wait } }) =>
    wait && wait.kind !== 'prompt' ? wait.tag : [],
  );
  const data = Object.keys(meta.data).join(', ');
  return [
    data &&
      `Warning: the page holds all of the imported data (${data}). Whoever has the page can read every row.`,
    foreign && `Warning: a page holds no plugins, so it understands no answer of these types: ${foreign}.`,
    tasks.length
      ? `With no server, these steps fail and run their else: ${[...new Set(tasks)].join(', ')}.`
      : '',
  ].filter(Boolean);
}

export async function interactive(
  context: MediaContext,
  lookups: Registered['lookup'],
): Promise<BuiltFile[]> {
  const { document, variables, assets } = context;
  const definition = publicDefinition(context.definition);
  for (const warning of warningsOf(definition)) context.note(warning);
  const payload: Payload = {
    definition,
    variables,
    lookedUp: await lookedUp(context.definition, lookups, document.language),
    language: document.language === languageOf(document.attributes) ? undefined : document.language,
    clips: Object.fromEntries([...assets].map(([asset, bytes]) => [asset, dataUrl(asset, bytes)])),
  };
  const scripts = await Promise.all([...scriptsOf(definition)].map((name) => bundled(`${name}.js`)));
  const content = [
    `<h1>${escapeHtml(document.title)}</h1>`,
    '<div id="player" class="player"><noscript lang="en">This page needs JavaScript.</noscript></div>',
    `<script id="flow" type="application/json">${JSON.stringify(payload).replaceAll('<', '\\u003c')}</script>`,
    ...scripts.map((script) => `<script>${script}</script>`),
  ];
  const page = await context.page(content.join('\n'), styleElement(await bundled('player.css')));
  return [{ path: `${document.name}.interactive.html`, content: page }];
}
