import MailComposer from 'nodemailer/lib/mail-composer';
import type { BuiltFile, MediaContext } from '../../contracts/media.js';
import { Article } from '../documents/article.js';
import { pageOf } from '../documents/shell.js';
import { textOf } from '../documents/text.js';

// Mail programs know neither custom properties nor flexbox, and choose the colours of dark mode themselves.
const STYLESHEET = `:root{color-scheme:light dark}
main{display:block;max-width:600px;margin:0 auto;padding:16px;font:16px/1.55 system-ui,Arial,sans-serif}
h1,h2,h3{line-height:1.2}
.placeholder{background:#fdeeb8;color:#1d2329}
.answer,.condition{padding-left:14px;border-left:3px solid #a9b4bc}`;

export async function email({ document, styles }: MediaContext): Promise<BuiltFile[]> {
  const { title, language, attributes, name } = document;
  const article = new Article(document);
  const content = `${article.title()}\n${article.blocks(document.blocks)}`;
  const message = new MailComposer({
    subject: title,
    from: attributes.sender && { name: attributes.organization ?? '', address: attributes.sender },
    // The second makes a mail program open it as a draft, ready to be addressed.
    headers: { 'Content-Language': language, 'X-Unsent': '1' },
    text: `${textOf(document)}\n`,
    html: pageOf({ title, language, content, styles: await styles() }, STYLESHEET),
    newline: 'windows',
  });
  return [{ path: `${name}.eml`, content: await message.compile().build() }];
}
