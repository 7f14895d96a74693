import { type Attributes, lookupsIn, type Part } from '../../contracts/definition.js';
import type { Block, Inline } from '../../contracts/media.js';
import type { Registered } from '../../contracts/plugin.js';
import { languageOf } from '../../conversation/machine/world.js';
import type { Translator } from '../../conversation/speech/translation.js';
import type { Place } from '../../language/tree.js';
import type { Knowledge, Setting } from './knowledge.js';
import { Paragraph } from './paragraph.js';
import type { Screen } from './screen.js';
import { type Dress, type Piece, translate, wrappersOf } from './translate.js';

interface Surroundings {
  readonly knowledge: Knowledge;
  readonly screen: Screen;
  readonly translator: Translator;
  readonly tags: Registered['tag'];
  /** The attributes in force now. */
  attributes(): Attributes;
}

/** Where blocks are being gathered. */
interface Level {
  readonly blocks: Block[];
  /** They wait for the end of the paragraph that they stand in. */
  readonly asides: Block[];
  paragraph: Paragraph;
  /** The words in hand. They end where the compiler's do, so that a catalogue knows them. */
  message?: { readonly pieces: Piece[]; readonly attributes: Attributes; readonly at: Place };
}

const newLevel = (): Level => ({ blocks: [], asides: [], paragraph: new Paragraph() });

const isSilence = (block: Block): boolean =>
  block.type === 'paragraph' && block.content.every(({ type }) => type === 'pause');

/** Gathers words into paragraphs, and blocks into a document. */
export class Outline {
  dress: Dress = {};
  /** The language that the document has switched to, if any. */
  language: string | undefined;
  /** No call comes this way, so nothing is kept. */
  skipping = false;
  private level = newLevel();

  constructor(private readonly around: Surroundings) {}

  get unfinished(): boolean {
    return this.level.paragraph.unfinished;
  }

  setting(at: Place, attributes = this.around.attributes()): Setting {
    return { at, attributes, language: this.language ?? languageOf(attributes) };
  }

  add(part: Part, at: Place): void {
    const { screen, knowledge } = this.around;
    if (this.skipping || (part !== ' ' && screen.hidesWords(at))) return;
    if (typeof part !== 'string') screen.show(knowledge.dataIn([part]));
    const attributes = this.around.attributes();
    if (this.level.message?.attributes !== attributes && part !== ' ') this.interrupt();
    this.level.message ??= { pieces: [], attributes, at };
    const { pieces } = this.level.message;
    const parts = typeof part === 'string' && part.trim() ? spaced(part) : [part];
    for (const each of parts) pieces.push({ ...this.dress, part: each });
  }

  /** Ends the words in hand, and fills in their values as they are now. */
  interrupt(): void {
    const { message, paragraph } = this.level;
    if (!message) return;
    this.level.message = undefined;
    const { attributes, at } = message;
    const setting = this.setting(at, attributes);
    const { translator } = this.around;
    const { pieces, language } = translate(
      message.pieces,
      translator,
      languageOf(attributes),
      setting.language,
    );
    for (const piece of pieces) {
      for (const inline of this.inlines(piece, { ...setting, language }))
        paragraph.add(inline, at, piece.markup);
    }
  }

  inline(inline: Inline, at: Place): void {
    this.interrupt();
    const { screen } = this.around;
    if (this.skipping || (inline.type === 'pause' ? screen.hidesStep(at) : screen.hidesWords(at))) return;
    this.level.paragraph.add({ href: this.dress.link, ...inline }, at, this.dress.markup);
  }

  loosen(): void {
    this.interrupt();
    this.level.paragraph.loosen();
  }

  endParagraph(): void {
    this.interrupt();
    const { blocks, asides, paragraph } = this.level;
    for (const markup of this.dress.markup ?? []) {
      const { html } = markup;
      // A function of its own, so that two elements side by side stay two.
      if (typeof html !== 'string') markup.wrapper ??= (content) => html(content);
    }
    blocks.push(...paragraph.blocks, ...asides.splice(0));
    this.level.paragraph = new Paragraph();
  }

  push(block: Block): void {
    if (this.skipping || this.around.screen.hidesStep(block.at)) return;
    if (block.type !== 'aside') this.endParagraph();
    const { blocks, asides } = this.level;
    const last = blocks.findLast((earlier) => !isSilence(earlier));
    const wrappers = wrappersOf(this.dress.markup);
    if (block.type === 'list' && last?.type === 'list' && last.wrappers?.at(-1) === wrappers.at(-1)) {
      // A pause between two items does not end their list.
      last.items.at(-1)?.push(...blocks.splice(blocks.lastIndexOf(last) + 1));
      last.items.push(...block.items);
    } else (block.type === 'aside' ? asides : blocks).push(wrappers.length ? { ...block, wrappers } : block);
  }

  /** The blocks that `render` makes, kept apart from those around them. */
  gather(render: () => void): Block[] {
    const outer = this.level;
    const inner = newLevel();
    this.level = inner;
    try {
      // A template that is open goes around what the blocks are put in, and not around each.
      this.dressed({ markup: this.dress.markup?.filter(({ html }) => typeof html === 'string') }, () => {
        render();
        this.endParagraph();
      });
    } finally {
      this.level = outer;
    }
    return inner.blocks;
  }

  /** Renders with more on the words. */
  dressed(dress: Dress, render: () => void): void {
    const outer = this.dress;
    this.dress = { ...outer, ...dress };
    render();
    this.dress = outer;
  }

  private inlines(piece: Piece, setting: Setting): Inline[] {
    const { part, styles, link: href, emphasis } = piece;
    const { knowledge, tags } = this.around;
    const { voice: name, rate, pitch, volume } = setting.attributes;
    const voice = { language: setting.language, name, rate, pitch, volume };
    const plain = { type: 'text', styles, href, emphasis, voice } as const;
    if (typeof part === 'string') return [{ ...plain, text: part }];
    const here = { ...setting, at: part.at ?? setting.at };
    const content = part.name === undefined ? (part.content ?? []) : [part];
    const text = knowledge.text(content, here);
    if (text !== undefined) {
      const reading = text && part.tag ? tags.get(part.tag)?.read?.(text, part.params, here) : undefined;
      const isPhone = part.tag === 'say-as' && part.params === 'phone' && reading;
      const link = href ?? (isPhone ? `tel:${text.replace(/[^+\d]/g, '')}` : undefined);
      return [
        { ...plain, text, href: link, ...reading, ...(lookupsIn(content).length > 0 && { value: true }) },
      ];
    }
    if (part.name !== undefined) return [{ type: 'placeholder', text: part.name, styles, href }];
    return content.flatMap((inner) => this.inlines({ ...piece, part: inner }, here));
  }
}

/** Text, with a space at either end as a part of its own. */
const spaced = (text: string): string[] =>
  [text.startsWith(' ') ? ' ' : '', text.trim(), text.endsWith(' ') ? ' ' : ''].filter(Boolean);
