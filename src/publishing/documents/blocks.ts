// Ways to look through a document.

import type { Block, Inline } from '../../contracts/media.js';

function partsOf(block: Block): readonly (readonly Block[])[] {
  if (block.type === 'list') return block.items;
  if (block.type === 'condition') return [block.blocks, block.otherwise];
  if (block.type === 'prompt')
    return [block.blocks, ...block.answers.map(({ blocks }) => blocks), block.collect?.blocks ?? []];
  return 'blocks' in block ? [block.blocks] : [];
}

/** Every block at any depth, in order. What stands in an aside is left out, unless it is asked for. */
export function* blocksIn(blocks: readonly Block[], asides = false): Generator<Block> {
  for (const block of blocks) {
    yield block;
    if (asides || block.type !== 'aside') for (const part of partsOf(block)) yield* blocksIn(part, asides);
  }
}

/** Replaces each block, from the innermost out. */
export function mapBlocks(blocks: readonly Block[], replace: (block: Block) => Block | Block[]): Block[] {
  const inner = (part: readonly Block[]): Block[] => mapBlocks(part, replace);
  return blocks.flatMap((block) => {
    if (block.type === 'list') return replace({ ...block, items: block.items.map(inner) });
    if (!('blocks' in block)) return replace(block);
    const copy = { ...block, blocks: inner(block.blocks) };
    if (copy.type === 'condition') return replace({ ...copy, otherwise: inner(copy.otherwise) });
    if (copy.type !== 'prompt') return replace(copy);
    const answers = copy.answers.map((answer) => ({ ...answer, blocks: inner(answer.blocks) }));
    return replace({
      ...copy,
      answers,
      collect: copy.collect && { ...copy.collect, blocks: inner(copy.collect.blocks) },
    });
  });
}

/** The inlines with each clip and each piece of HTML replaced by what stands in for it. */
export const plainInlines = (content: readonly Inline[]): Inline[] =>
  content.flatMap((inline): Inline | Inline[] =>
    'content' in inline
      ? plainInlines(inline.content).map((inner) => ({ ...inner, href: inner.href ?? inline.href }))
      : inline,
  );

/** The words as they are written or said, with placeholders in brackets. */
export function wordsOf(content: readonly Inline[], form: 'text' | 'spoken' = 'text'): string {
  const words = plainInlines(content).map((inline) => {
    if (inline.type === 'text') return inline[form] ?? inline.text;
    return inline.type === 'placeholder' ? `[${inline.text}]` : '';
  });
  return words.join('').replace(/\s+/g, ' ').trim();
}

/** Neighbours that have the same key, together. */
export function stretches<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): [Key, Item[]][] {
  const found: [Key, Item[]][] = [];
  for (const item of items) {
    const [key, last] = [keyOf(item), found.at(-1)];
    if (last && last[0] === key) last[1].push(item);
    else found.push([key, [item]]);
  }
  return found;
}
