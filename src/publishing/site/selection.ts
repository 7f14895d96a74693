// Which scripts a site shows, and which of those it also reads out.

import type { Definition } from '../../contracts/definition.js';
import type { Block, Document, Inline } from '../../contracts/media.js';
import { blocksIn, plainInlines } from '../documents/blocks.js';

const inlinesIn = ({ blocks }: Document): Inline[] =>
  [...blocksIn(blocks)].flatMap((block) => ('content' in block ? plainInlines(block.content) : []));

/** A page shows every branch to everyone, even the data that a call gives only after a PIN or to one number. */
export function mayExposeData({ states, meta }: Definition, document: Document): boolean {
  if (!Object.keys(meta.data).length) return false;
  if (!inlinesIn(document).some((inline) => inline.type === 'text' && inline.value)) return false;
  const collects = Object.values(states).some(
    ({ meta: { wait } }) => wait?.kind === 'prompt' && (wait.collect || wait.secret),
  );
  return collects || /"(call\.(from|to)"|contact\.)/i.test(JSON.stringify(states));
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
