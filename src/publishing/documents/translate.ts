import type { Part, Span } from '../../contracts/definition.js';
import type { Style, Wrapper } from '../../contracts/media.js';
import type { Translator } from '../../conversation/speech/translation.js';
import { stretches } from './blocks.js';

export interface Markup {
  readonly html: string | Wrapper;
  /** It has turned out to hold more than a part of one paragraph, so it goes around blocks. */
  wrapper?: Wrapper;
}

export const wrappersOf = (markup: readonly Markup[] = []): Wrapper[] =>
  markup.flatMap(({ wrapper }) => wrapper ?? []);

/** What the elements around some words do to them. */
export interface Dress {
  readonly emphasis?: Span['emphasis'];
  readonly styles?: readonly Style[];
  readonly link?: string;
  /** Outermost first. */
  readonly markup?: readonly Markup[];
}

export interface Piece extends Dress {
  readonly part: Part;
}

const isBlank = ({ part }: Piece): boolean => part === ' ' || part === '';

/**
 * A message in another language, and the language that it turned out to be in. A catalogue knows only words and
 * emphasis, so links and markup are put back as well as they can be.
 */
export function translate(
  pieces: readonly Piece[],
  translator: Translator,
  written: string,
  wanted: string,
): { pieces: readonly Piece[]; language: string } {
  const words = pieces.filter((piece) => !isBlank(piece));
  const [first] = words;
  if (!first || written === wanted) return { pieces, language: wanted };
  const [from, to] = [pieces.indexOf(first), pieces.findLastIndex((piece) => !isBlank(piece)) + 1];
  const inner = pieces.slice(from, to);
  const template = stretches(inner, isBlank).flatMap(([blank, stretch]): Part[] => {
    if (blank) return stretch.some(({ part }) => part) ? [' '] : [];
    return stretch.map(({ part, emphasis }) => (emphasis ? { emphasis, content: [part] } : part));
  });
  const { parts, language } = translator.template(template, written, wanted);
  if (parts === template) return { pieces, language };

  const shared = {
    link: words.every(({ link }) => link === first.link) ? first.link : undefined,
    markup: first.markup?.filter(
      (markup) => typeof markup.html !== 'string' && words.every((word) => word.markup?.includes(markup)),
    ),
  };
  let translated = parts.map((outer): Piece => {
    const emphasis = typeof outer === 'string' ? undefined : outer.emphasis;
    const part = typeof outer !== 'string' && emphasis ? (outer.content?.[0] ?? '') : outer;
    const original = typeof part === 'string' ? undefined : words.find((word) => word.part === part);
    const styles = emphasis && [emphasis === 'strong' ? ('strong' as const) : ('em' as const)];
    return { ...shared, ...original, part, emphasis, styles };
  });
  for (const [link, label] of stretches(inner, ({ link }) => link)) {
    if (link && !translated.some((piece) => piece.link === link))
      translated = relinked(translated, link, label);
  }
  const wordless = inner.filter(({ part }) => part === '');
  return { pieces: [...pieces.slice(0, from), ...translated, ...wordless, ...pieces.slice(to)], language };
}

/** Puts a link on its own words where the translation keeps them, and otherwise after the translation. */
function relinked(pieces: readonly Piece[], link: string, label: readonly Piece[]): Piece[] {
  const text = label.map(({ part }) => (typeof part === 'string' ? part : '')).join('');
  const holder = pieces.find(
    (piece) => text && !piece.link && typeof piece.part === 'string' && piece.part.includes(text),
  );
  if (typeof holder?.part !== 'string') {
    const part = link.replace(/^(https?:\/\/|mailto:|tel:|sms:|#)/i, '');
    return [...pieces, { part: ' (' }, { part, link }, { part: ')' }];
  }
  const start = holder.part.indexOf(text);
  return pieces.toSpliced(
    pieces.indexOf(holder),
    1,
    { ...holder, part: holder.part.slice(0, start) },
    { ...holder, part: text, link },
    { ...holder, part: holder.part.slice(start + text.length) },
  );
}
