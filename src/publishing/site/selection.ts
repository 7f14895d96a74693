// Which scripts a site shows, and which of those it also reads out.

import type { Definition } from '../../contracts/definition.js';
import type { Block, Document, Inline } from '../../contracts/media.js';
import { blocksIn, plainInlines } from '../documents/blocks.js';
import type { Built } from '../documents/build.js';
import { hasWords } from '../documents/trim.js';

const inlinesIn = ({ blocks }: Document): Inline[] =>
  [...blocksIn(blocks)].flatMap((block) => ('content' in block ? plainInlines(block.content) : []));

function tellsCallersApart({ states }: Definition): boolean {
  const collects = Object.values(states).some(
    ({ meta: { wait } }) => wait?.kind === 'prompt' && (wait.collect || wait.secret),
  );
  return collects || /"(call\.(from|to)"|contact\.)/i.test(JSON.stringify(states));
}

/** Why a script that does not say what to publish gets no page; undefined when it gets one. */
export function whyLeftOut(definition: Definition, page: Built, given: object = {}): string | undefined {
  if (page.guarded && !hasWords(page.document.blocks))
    return 'All that it says lies behind a check of the caller.';
  if (page.imported.length && tellsCallersApart(definition))
    return 'It tells callers apart, and its page would show its data to everyone.';
  const isPersonal = !('contact' in given) && /"contact\./i.test(JSON.stringify(definition.states));
  return isPersonal ? 'It is written for one contact at a time.' : undefined;
}

/** Whether a block makes no sense to a listener who cannot answer. A simple question does: its answers are read. */
function needsCaller(block: Block): boolean {
  if (block.type === 'prompt') return block.collect !== undefined;
  if (block.type === 'step') return block.name !== 'exit';
  return block.type === 'jump' || block.type === 'condition';
}

/** Whether a script has words, reads from top to bottom, and says the same to everyone. */
export function isAnnouncement(document: Document): boolean {
  const inlines = inlinesIn(document);
  return (
    inlines.length > 0 &&
    inlines.every(({ type }) => type !== 'placeholder') &&
    ![...blocksIn(document.blocks)].some(needsCaller)
  );
}
