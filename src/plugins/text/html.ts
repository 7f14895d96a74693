import { type Plugin, standardPlugin } from '../../plugin.js';

const INLINE = /^<\/?(a|abbr|b|code|em|i|mark|s|small|span|strong|sub|sup|u)\b/i;

/** What a reader of the HTML would see. */
export async function textOfHtml(html: string): Promise<string> {
  const { decodeHTML } = await import('entities');
  const text = html
    .replace(/<(script|style)\b[\s\S]*?(?:<\/\1\s*>|$)|<!--[\s\S]*?(?:-->|$)/gi, '')
    .replace(/<\/?[a-z!][^<>]*>/gi, (tag) => (INLINE.test(tag) ? '' : ' '));
  return decodeHTML(text).replace(/\s+/g, ' ').trim();
}

export const htmlPlugin = (): Plugin =>
  standardPlugin(
    'html',
    {
      name: 'HTML',
      description: 'Your own HTML in web media, its text elsewhere.',
      usage: '[[html <b>Hi</b>]]',
    },
    {
      tags: {
        html: {
          description: 'Raw HTML.',
          raw: true,
          load: ({ head }) => textOfHtml(head?.text ?? ''),
          compile: (_element, script, text) => script.say(typeof text === 'string' ? text : ''),
          render: ({ head }, document, text) =>
            document.html(head?.text ?? '', () => document.say(typeof text === 'string' ? text : '')),
        },
      },
    },
  );
