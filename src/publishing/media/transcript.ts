import { baseName } from '../../compiler/paths.js';
import type { Block, BuiltFile, Inline, MediaContext, TranscriptLine } from '../../contracts/media.js';
import type { Registered } from '../../contracts/plugin.js';
import { wordsOf } from '../documents/blocks.js';

const SPACE: Inline = { type: 'text', text: ' ', voice: { language: '' } };

/** The words, with what a proof-reader would otherwise miss: pauses, clips and where links lead. */
function annotated(content: readonly Inline[]): Inline[] {
  return content.flatMap((inline, index): Inline[] => {
    const mark = (text: string): Inline => ({ type: 'placeholder', text });
    if (inline.type === 'pause') return [mark(`pause ${inline.ms / 1000}s`)];
    if (inline.type === 'clip') return [mark(`play ${wordsOf(inline.content) || (inline.url ?? 'a clip')}`)];
    const ends = inline.href && inline.href !== content[index + 1]?.href;
    return ends ? [inline, SPACE, mark(`link to ${inline.href}`)] : [inline];
  });
}

function linesOf(blocks: readonly Block[], depth: number, main: string): TranscriptLine[] {
  return blocks.flatMap((block): TranscriptLine[] => {
    const { file, line } = block.at;
    const where = file === main ? String(line) : `${baseName(file)}:${line}`;
    const told = (kind: TranscriptLine['kind'], text: string): TranscriptLine => ({
      kind,
      text,
      depth,
      where,
    });
    const inside = (inner: readonly Block[], deeper = 1): TranscriptLine[] =>
      linesOf(inner, depth + deeper, main);
    const reply = (text: string, then: readonly Block[]): TranscriptLine[] => [
      { ...told('caller', text), depth: depth + 1, where: '' },
      ...inside(then, 2),
    ];
    switch (block.type) {
      case 'heading':
      case 'paragraph': {
        const spoken = wordsOf(block.content, 'spoken');
        const words = told(
          block.type === 'heading' ? 'heading' : 'script',
          wordsOf(annotated(block.content)),
        );
        return [spoken === wordsOf(block.content) ? words : { ...words, spoken }];
      }
      case 'list':
        return block.items.flatMap((item) =>
          inside(item, 0).map((each, index) => (index ? each : { ...each, text: `• ${each.text}` })),
        );
      case 'section':
        return [told('heading', `section ${block.name}`), ...inside(block.blocks, 0)];
      case 'location':
        return [told('note', `location ${block.name}`)];
      case 'jump':
        return [told('note', `${block.returns ? 'detour' : 'go'} ${block.name}`)];
      case 'prompt': {
        const { answers, collect } = block;
        return [
          ...inside(block.blocks, 0),
          ...answers.flatMap(({ keys, phrases, blocks: then }) =>
            reply([...keys, ...phrases].join(', '), then),
          ),
          ...(collect ? reply(`[${collect.name}: ${collect.type}]`, collect.blocks) : []),
        ];
      }
      case 'condition': {
        const otherwise = block.otherwise.length ? [told('note', 'else'), ...inside(block.otherwise)] : [];
        return [told('note', block.label), ...inside(block.blocks), ...otherwise];
      }
      case 'step':
        return [told('note', `${block.name} ${wordsOf(block.content)}`.trim()), ...inside(block.blocks)];
      default:
        return [told('note', block.label), ...inside(block.blocks)];
    }
  });
}

/** The script for proof-reading, in every format that is registered. */
export function transcript(
  { document, definition }: MediaContext,
  formats: Registered['transcript'],
): Promise<BuiltFile[]> {
  const { name, title, language, blocks } = document;
  const main = definition.states[definition.initial]?.meta.at.file ?? '';
  const script = {
    title,
    language,
    facts: { Script: baseName(main), Language: language },
    lines: linesOf(blocks, 0, main),
  };
  return Promise.all(
    [...formats].map(async ([format, write]) => ({
      path: `${name}.transcript.${format === 'text' ? 'txt' : format}`,
      content: await write(script),
    })),
  );
}
