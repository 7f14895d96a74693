import type { Report } from '../../compiler/report.js';
import type { Block, Document } from '../../contracts/media.js';
import { languageOf } from '../../conversation/machine/world.js';
import { baseOf } from '../../conversation/speech/translation.js';
import { blocksIn, plainInlines, wordsOf } from './blocks.js';
import { render } from './renderer.js';
import { Rendering, type Work } from './rendering.js';
import type { Screen } from './screen.js';
import { withTranslatedTitles } from './section-titles.js';

/** How often a lookup may need the answer of another before it can be asked. */
const MOST_RENDERINGS = 50;

/** The ids that blocks jump or link to. */
function mentionsIn(blocks: readonly Block[]): string[] {
  return [...blocksIn(blocks, true)].flatMap((block) => {
    if (block.type === 'jump') return block.target ?? [];
    const inlines = 'content' in block ? plainInlines(block.content) : [];
    return inlines.flatMap(({ href }) => (href?.startsWith('#') ? href.slice(1) : []));
  });
}

/** Of the imported blocks, the sections that the script leads to. */
function used(own: readonly Block[], imported: readonly Block[]): Block[] {
  const holders = new Map<string, Block>();
  for (const holder of imported) {
    for (const block of blocksIn([holder])) if ('id' in block) holders.set(block.id, holder);
  }
  const kept = new Set<Block>();
  const wanted = holders.size ? mentionsIn(own) : [];
  for (const id of wanted) {
    const holder = holders.get(id);
    if (holder && !kept.has(holder)) wanted.push(...mentionsIn([holder]));
    if (holder) kept.add(holder);
  }
  return imported.filter((block) => kept.has(block));
}

/** A script's `title` is not in its catalogue unless it is also said, so a translation has its first heading. */
function titleOf(blocks: readonly Block[], { compiled, flow, language }: Work): string {
  const { name, scopes } = compiled.definition.meta;
  const { title = name } = scopes[0] ?? {};
  const translated = language && flow.definition.meta.catalogues[language]?.[title];
  if (typeof translated === 'string') return translated;
  if (!language && title !== name) return title;
  const top = [...blocksIn(blocks)].find((block) => block.type === 'heading' && block.level === 1);
  return top?.type === 'heading' ? wordsOf(top.content) : title;
}

/** Renders a script until its lookups are answered and its links have their targets. */
export async function documentOf(
  work: Work,
  name: string,
  report: Report,
): Promise<{ document: Document; screen: Screen }> {
  let rendering = new Rendering(work);
  for (let count = 1, steady = 0; ; count++) {
    const searches = work.searches.size;
    const { own, imported } = render(rendering);
    steady = work.lookups.unsettled || work.searches.size > searches ? 0 : steady + 1;
    await work.lookups.settle();
    // Links get their targets from the rendering before, which must have been like this one.
    if (steady > (rendering.ids.wanting ? 1 : 0) || count === MOST_RENDERINGS) {
      for (const diagnostic of rendering.report.list(new Map())) report.add(diagnostic);
      const written = [...own, ...used(own, imported)];
      const attributes = work.compiled.definition.meta.scopes[0] ?? {};
      const language = work.language ?? languageOf(attributes);
      const isTranslated = baseOf(language) !== baseOf(languageOf(attributes));
      const blocks = isTranslated ? withTranslatedTitles(written) : written;
      const document = { name, title: titleOf(blocks, work), language, attributes, blocks };
      return { document, screen: rendering.screen };
    }
    rendering = new Rendering(work, rendering.ids);
  }
}
