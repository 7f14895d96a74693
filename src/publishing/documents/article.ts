import type { Answer, Block, Document, Inline } from '../../contracts/media.js';
import { escapeHtml } from '../../language/escape.js';
import { stretches, wordsOf } from './blocks.js';
import { type HtmlOptions, inlinesHtml } from './html.js';
import { labelOf, openingHeading, Reading, sectionTitle } from './reading.js';

export interface Entry {
  readonly level: number;
  readonly id: string;
  readonly text: string;
}

/** Elements that a paragraph cannot hold. */
const BLOCK_MARKUP =
  /<(address|article|aside|blockquote|details|div|dl|fieldset|figure|footer|form|h[1-6r]|header|nav|ol|p|pre|section|table|ul)\b/i;

/** Writes a document's blocks as HTML. The title is the one `h1`, and no heading skips a level. */
export class Article {
  /** The headings written so far. */
  readonly contents: Entry[] = [];
  readonly reading: Reading;
  /** The script's levels of the headings that are open. */
  private levels: number[] = [];
  private readonly options: HtmlOptions;

  constructor(
    private readonly document: Document,
    assets?: HtmlOptions['assets'],
  ) {
    this.reading = new Reading(document);
    this.options = { language: document.language, assets };
  }

  title(): string {
    const { top } = this.reading;
    return top
      ? `<h1 id="${top.id}">${this.inlines(top.content)}</h1>`
      : `<h1>${escapeHtml(this.document.title)}</h1>`;
  }

  blocks(blocks: readonly Block[], depth = 0): string {
    return stretches(blocks, ({ wrappers }) => wrappers?.[depth])
      .flatMap(([wrap, inside]) =>
        wrap ? wrap(this.blocks(inside, depth + 1)) : inside.map((block) => this.block(block)),
      )
      .filter(Boolean)
      .join('\n');
  }

  private inlines(content: readonly Inline[]): string {
    return inlinesHtml(content, this.options);
  }

  private paragraph(content: readonly Inline[]): string {
    const html = this.inlines(content);
    return html && (BLOCK_MARKUP.test(html) ? `<div>${html}</div>` : `<p>${html}</p>`);
  }

  private heading(wanted: number, id: string, text: string, html: string): string {
    this.levels = [...this.levels.filter((open) => open < wanted), wanted];
    const level = Math.min(this.levels.length + 1, 6);
    this.contents.push({ level, id, text });
    return `<h${level} id="${id}">${html}</h${level}>`;
  }

  private block(block: Block): string {
    switch (block.type) {
      case 'heading':
        if (block === this.reading.top) return '';
        return this.heading(block.level, block.id, wordsOf(block.content), this.inlines(block.content));
      case 'paragraph':
        return this.paragraph(block.content);
      case 'list':
        return `<ul>\n${block.items.map((item) => `<li>${this.item(item)}</li>\n`).join('')}</ul>`;
      case 'section': {
        const title = sectionTitle(block);
        if (openingHeading(block.blocks))
          return `<section id="${block.id}">\n${this.blocks(block.blocks)}\n</section>`;
        if (!title)
          return `<section id="${block.id}" class="untitled">\n${this.blocks(block.blocks)}\n</section>`;
        const heading = this.heading(this.levels[0] ?? 2, block.id, title, escapeHtml(title));
        return `<section>\n${heading}\n${this.blocks(block.blocks)}\n</section>`;
      }
      case 'location':
        return `<span id="${block.id}"></span>`;
      case 'jump':
      case 'step':
        return this.paragraph(this.reading.sentence(block));
      case 'prompt':
        return this.prompt(block);
      case 'condition': {
        const [yes, no] = [this.blocks(block.blocks), this.blocks(block.otherwise)];
        const label = (text: string): string => this.paragraph([{ type: 'placeholder', text }]);
        return (
          (yes || no) && `<div class="condition">${label(block.label)}${yes}${no && label('else') + no}</div>`
        );
      }
      case 'aside':
        return '';
    }
  }

  private item(blocks: readonly Block[]): string {
    const [first, second] = blocks;
    return first?.type === 'paragraph' && !first.wrappers && !second
      ? this.inlines(first.content)
      : this.blocks(blocks);
  }

  private prompt({ blocks, answers, collect }: Extract<Block, { type: 'prompt' }>): string {
    const message = this.blocks(blocks);
    const written = answers.map((answer) => this.answer(answer));
    const choices = written.map(({ choice }) => `<li>${choice}</li>`).join('\n');
    const blank = collect && `${this.reading.words.answer}: ${collect.name}`;
    return [
      '<div class="prompt">',
      message,
      choices && `<ul class="choices">\n${choices}\n</ul>`,
      blank && this.paragraph([{ type: 'placeholder', text: blank }]),
      '</div>',
      ...written.map(({ body }) => body),
      collect && this.blocks(collect.blocks),
    ]
      .filter(Boolean)
      .join('\n');
  }

  /** A choice that only jumps links straight to where it goes. */
  private answer(answer: Answer): { choice: string; body?: string } {
    const label = escapeHtml(labelOf(answer));
    const [first, second] = answer.blocks;
    if (first?.type === 'jump' && first.target && !second)
      return { choice: `<a href="#${first.target}">${label}</a>` };
    const body = this.blocks(answer.blocks);
    const choice = `<a href="#${answer.id}">${label}</a>`;
    // With nothing to say, the script goes on after the prompt.
    if (!body) return { choice, body: `<span id="${answer.id}"></span>` };
    return {
      choice,
      body: `<div class="answer" id="${answer.id}">\n<p><strong>${label}</strong></p>\n${body}\n</div>`,
    };
  }
}
