import { type Builder, checkOptions, type Plugin, standardPlugin } from '../../plugin.js';

export interface HeadingOptions {
  /** The deepest level that a script may use. The default is 6. */
  readonly maxHeading?: number;
}

/** The level that a word means after a heading at `previous`; NaN when it is no level. */
function headingLevel(word: string, previous: number): number {
  if (/^\d+$/.test(word)) return Number(word);
  if (word === '=') return previous || 1;
  if (!/^(\++|-+)$/.test(word)) return Number.NaN;
  return previous + (word.startsWith('+') ? word.length : -word.length);
}

export function headingPlugin(options: HeadingOptions = {}): Plugin {
  checkOptions('heading', options, {
    maxHeading: (value) =>
      Number.isInteger(value) && Number(value) > 0 ? undefined : 'a whole number above 0',
  });
  const { maxHeading = 6 } = options;
  const levels = new WeakMap<Builder, number>();

  return standardPlugin(
    'heading',
    {
      name: 'Heading',
      description: 'Headings, at a fixed or a relative level.',
      usage: '[[h 1 Title]] [[h + Part]]',
    },
    {
      tags: {
        h: {
          description: 'A heading. LEVEL is a number, or =, + or - relative to the last heading.',
          words: ['LEVEL'],
          compile({ words: [word], children, at }, script) {
            const level = headingLevel(word?.text ?? '', levels.get(script) ?? 0);
            if (level >= 1 && level <= maxHeading) levels.set(script, level);
            else {
              const cause = Number.isNaN(level)
                ? `"${word?.text}" is not a heading level`
                : `This heading is at level ${level}`;
              const mend = `Use a number from 1 to ${maxHeading}, or =, + or - to follow on from the last heading.`;
              script.error('bad-heading-level', `${cause}. ${mend}`, word?.at ?? at);
            }
            if (!children.length) return;
            script.paragraph();
            script.body();
            script.paragraph();
          },
          render({ words: [word], children }, document) {
            // The heading before it may be one that this medium leaves out.
            const level = Math.max(1, headingLevel(word?.text ?? '', levels.get(document) ?? 0));
            levels.set(document, level);
            if (children.length) document.heading(level, () => document.body());
          },
        },
      },
    },
  );
}
