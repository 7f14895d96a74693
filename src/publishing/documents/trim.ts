// Takes parts out of a document, and mends what is left.

import type { Block, Inline } from '../../contracts/media.js';
import { blocksIn, mapBlocks, plainInlines } from './blocks.js';
import { numberOf } from './reading.js';

/** After the end of a sentence, but not after a title such as "Dr.". */
const SENTENCE_END = /(?<=(?<!\b\p{Lu}\p{Ll}{0,2})[.…]|[!?。])(?=\s|$)/u;

const isLive = (content: readonly Inline[]): boolean =>
  plainInlines(content).some(({ type }) => type === 'placeholder');

/** The sentences that hold nothing that only a call knows. */
function knownSentences(content: readonly Inline[]): Inline[] {
  const sentences: Inline[][] = [[]];
  for (const inline of content) {
    if (inline.type !== 'text' || inline.spoken !== undefined) {
      sentences.at(-1)?.push(inline);
      continue;
    }
    for (const [index, text] of `${inline.text} `.split(SENTENCE_END).entries()) {
      if (index) sentences.push([]);
      sentences.at(-1)?.push({ ...inline, text });
    }
    // The space was added only so that a sentence could end with the text.
    const sentence = sentences.at(-1);
    const last = sentence?.pop();
    if (last?.type === 'text') sentence?.push({ ...last, text: last.text.slice(0, -1) });
  }
  return sentences.filter((sentence) => !isLive(sentence)).flat();
}

const isRead = (block: Block): boolean =>
  'content' in block && (block.type !== 'step' || numberOf(block) !== undefined);
export const hasWords = (blocks: readonly Block[]): boolean => [...blocksIn(blocks)].some(isRead);

/** Without the sentences, steps and questions that make sense only during a call. */
export function withoutLiveText(all: readonly Block[]): { blocks: Block[]; changed: boolean } {
  let changed = false;
  const instead = (blocks: Block[]): Block[] => {
    changed = true;
    return blocks;
  };
  const shown = mapBlocks(all, (block) => (block.type === 'aside' ? [] : block));
  const blocks = mapBlocks(shown, (block) => {
    if (block.type === 'step') return isRead(block) || block.name === 'exit' ? block : instead([]);
    if ('content' in block && isLive(block.content)) {
      const content = knownSentences(block.content);
      const isEmpty = content.every(
        (inline) => inline.type === 'pause' || (inline.type === 'text' && !inline.text.trim()),
      );
      return instead(isEmpty ? [] : [{ ...block, content }]);
    }
    if (block.type === 'list') {
      const items = block.items.filter((item) => item.length);
      return items.length ? { ...block, items } : [];
    }
    if (block.type !== 'prompt' || (block.answers.length && !block.collect)) return block;
    const { collect, ...choices } = block;
    return instead([...(block.answers.length ? [choices] : []), ...(collect?.blocks ?? [])]);
  });
  return { blocks, changed };
}

/** Without the sections that have no words left, and the links and answers that led only there. */
export function withoutDeadEnds(all: readonly Block[]): Block[] {
  const blocks = mapBlocks(all, (block) =>
    block.type === 'section' && !hasWords(block.blocks) ? [] : block,
  );
  const ids = new Set([...blocksIn(blocks)].flatMap((block) => ('id' in block ? block.id : [])));
  const isDead = (block: Block): boolean => block.type === 'jump' && !ids.has(block.target ?? '');
  const linked = (inline: Inline): Inline =>
    inline.href?.startsWith('#') && !ids.has(inline.href.slice(1)) ? { ...inline, href: undefined } : inline;
  return mapBlocks(blocks, (block) => {
    if ('content' in block) return { ...block, content: block.content.map(linked) };
    if (block.type !== 'prompt') return block;
    return {
      ...block,
      answers: block.answers.filter(({ blocks: own }) => !own.length || !own.every(isDead)),
    };
  });
}
