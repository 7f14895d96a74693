import type { Block } from '../../contracts/media.js';
import { blocksIn, mapBlocks } from './blocks.js';
import { labelOf } from './reading.js';

/**
 * No catalogue holds the names of sections. In a translation, a section is called by the answer that leads to it,
 * and otherwise has no title.
 */
export function withTranslatedTitles(blocks: readonly Block[]): Block[] {
  const titles = new Map<string, string>();
  for (const block of blocksIn(blocks)) {
    for (const answer of block.type === 'prompt' ? block.answers : []) {
      const [first] = answer.blocks;
      const isTopic = !/^(yes|no|s[ií]|oui|non|ja|nein|)$/i.test(answer.phrases[0] ?? '');
      if (first?.type === 'jump' && first.target && isTopic && !titles.has(first.target))
        titles.set(first.target, labelOf(answer));
    }
  }
  return mapBlocks(blocks, (block) => {
    if (block.type === 'location') return { ...block, title: '' };
    return block.type === 'section' ? { ...block, title: titles.get(block.id) ?? '' } : block;
  });
}
