import { AUDIO_TYPES } from '../../contracts/audio.js';
import type { Inline } from '../../contracts/media.js';
import { baseOf } from '../../conversation/speech/translation.js';
import { escapeHtml } from '../../language/escape.js';
import { stretches, wordsOf } from './blocks.js';
import { wordsIn } from './words.js';

export interface HtmlOptions {
  /** The language of the page. Words in another are marked. */
  readonly language?: string;
  /** The words stand in a link already. */
  readonly linked?: boolean;
  /** With these, clips get a player. Otherwise their words stand in. */
  readonly assets?: ReadonlyMap<string, Uint8Array>;
}

export function dataUrl(asset: string, bytes: Uint8Array): string {
  let binary = '';
  for (let start = 0; start < bytes.length; start += 8192)
    binary += String.fromCharCode(...bytes.subarray(start, start + 8192));
  return `data:${AUDIO_TYPES.get(asset.replace(/^.*\./, ''))};base64,${btoa(binary)}`;
}

/** A number with its country code, or a North American one in its usual groups. */
const PHONE_NUMBER =
  /(?<![\w+/=-])(?:\+[1-9](?:[ .-]?\(?\d\)?){7,14}|(?:1[ -])?(?:\([2-9]\d\d\) ?|[2-9]\d\d[.-])[2-9]\d\d[.-]\d{4})(?![\w-])/g;

const dialable = (html: string): string =>
  html.replace(PHONE_NUMBER, (number) => `<a href="tel:${number.replace(/[^+\d]/g, '')}">${number}</a>`);

function bare(inline: Inline, options: HtmlOptions): string {
  const { language, assets } = options;
  switch (inline.type) {
    case 'text': {
      const text =
        inline.href || options.linked ? escapeHtml(inline.text) : dialable(escapeHtml(inline.text));
      const foreign = language && text.trim() && baseOf(inline.voice.language) !== baseOf(language);
      return foreign ? `<span lang="${escapeHtml(inline.voice.language)}">${text}</span>` : text;
    }
    case 'placeholder':
      return `<mark class="placeholder">[${escapeHtml(inline.text)}]</mark>`;
    case 'pause':
      return '';
    case 'html':
      return inline.html;
    case 'clip': {
      const { asset = '', url, content } = inline;
      const bytes = assets?.get(asset);
      const source = bytes ? dataUrl(asset, bytes) : assets && url;
      const words = inlinesHtml(
        content.map((inner) => ({ ...inner, href: undefined })),
        { ...options, linked: Boolean(inline.href) },
      );
      if (!source) return words;
      const label = escapeHtml(wordsOf(content) || wordsIn(language ?? '').sound);
      const player = `<audio controls preload="${bytes ? 'metadata' : 'none'}" aria-label="${label}" src="${escapeHtml(source)}"></audio>`;
      return `<span class="clip">${player} ${words}</span>`;
    }
  }
}

export function inlinesHtml(content: readonly Inline[], options: HtmlOptions = {}): string {
  const styled = (inlines: readonly Inline[], depth: number): string =>
    stretches(inlines, ({ styles }) => styles?.[depth])
      .map(([style, inside]) =>
        style
          ? `<${style}>${styled(inside, depth + 1)}</${style}>`
          : inside.map((inline) => bare(inline, options)).join(''),
      )
      .join('');
  return stretches(content, ({ href }) => href)
    .map(([href, inside]) =>
      href ? `<a href="${escapeHtml(href)}">${styled(inside, 0)}</a>` : styled(inside, 0),
    )
    .join('')
    .trim();
}
