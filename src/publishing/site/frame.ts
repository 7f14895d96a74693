import { messageOf } from '../../contracts/logger.js';
import type { Page } from '../../contracts/media.js';
import type { Episode } from '../../contracts/site.js';
import { UserError } from '../../contracts/user-error.js';
import { readInside } from '../../files/inside.js';
import { decodeText } from '../../language/decode.js';
import { escapeHtml } from '../../language/escape.js';
import { hrefOf, indexPath, languageLinker } from '../documents/addresses.js';
import { holdsContent, pageOf, styleElement } from '../documents/shell.js';
import { wordsIn } from '../documents/words.js';

/** The user's own layout and stylesheet for the whole site, in the flows folder. */
export const FRAME_FILES = ['_layout.html', '_style.css'] as const;

const STYLE =
  '.site{display:flex;flex-wrap:wrap;gap:.5em 1.25em;margin-bottom:2em}.site a:first-child{margin-inline-end:auto;font-weight:600}.site audio{flex-basis:100%}';

export interface Identity {
  readonly title: string;
  /** It ends with a slash. */
  readonly url: string;
  /** The site has an index for each language that it is translated into. A plugin's own index may not. */
  readonly hasIndexes?: boolean;
}

/** A script in one language, and the name of its page. */
export interface Version {
  readonly language: string;
  readonly file: string;
}

export const pagePath = ({ file }: Version): string => `pages/${file}`;

/** What all of a site's pages have in common. No page depends on another script, so each is rebuilt alone. */
export class Frame {
  private readonly linkTo = languageLinker();

  private constructor(
    private readonly identity: Identity,
    private readonly own: Pick<Page, 'layout' | 'styles'>,
  ) {}

  static async read(root: string, identity: Identity): Promise<Frame> {
    const [layout, style] = await Promise.all(
      FRAME_FILES.map(async (name) => {
        const bytes = await readInside(root, name).catch((cause) => {
          throw new UserError(`${root}/${name} cannot be read: ${messageOf(cause)}`, { cause });
        });
        return bytes && decodeText(bytes);
      }),
    );
    if (layout !== undefined && !holdsContent(layout))
      throw new UserError(`${root}/${FRAME_FILES[0]} has no {{content}}. Add it where the words belong.`);
    return new Frame(identity, { layout, styles: style === undefined ? [] : [style] });
  }

  url(path: string): string {
    return this.identity.url + hrefOf(path);
  }

  /** A page of the site's own, such as the index. */
  page(language: string, content: string, head?: string): string {
    return pageOf({ ...this.own, title: this.identity.title, language, content, head });
  }

  /** What goes around one of a script's versions. */
  shell(
    version: Version,
    versions: readonly Version[],
    episode?: Episode,
  ): Pick<Page, 'head' | 'nav' | 'styles' | 'layout'> {
    const link = (attributes: string, to: Version): string =>
      `<link ${attributes} href="${escapeHtml(this.url(pagePath(to)))}">\n`;
    const alternates = versions.map((each) => link(`rel="alternate" hreflang="${each.language}"`, each));
    const others = versions
      .filter((each) => each !== version)
      .map((each) => this.linkTo(each.language, each.file));
    const title = escapeHtml(this.identity.title);
    const home =
      this.identity.hasIndexes && version !== versions[0] ? indexPath(version.language) : 'index.html';
    const player = episode
      ? `<audio controls preload="none" src="../${hrefOf(episode.path)}" aria-label="${wordsIn(version.language).listen}"></audio>`
      : '';
    return {
      ...this.own,
      head:
        link('rel="canonical"', version) + (others.length ? alternates.join('') : '') + styleElement(STYLE),
      nav: `<nav class="site" aria-label="${title}"><a href="../${home}">${title}</a> ${others.join(' ')}${player}</nav>`,
    };
  }
}
