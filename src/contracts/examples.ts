import { childrenOf, type Element } from '../language/tree.js';
import type { Example } from './definition.js';
import type { Reporter } from './tag.js';

const LONGEST_EXAMPLE = 300;

/** The lines of an `examples`, without the bullets and quotes of a list that was pasted in. */
function linesOf({ head, at }: Element): Example[] {
  const { line, column, file } = head?.at ?? at;
  return (head?.text ?? '').split('\n').flatMap((written, i) => {
    const { length } = written.trim();
    const text = written
      .trim()
      .replace(/^[-*•] +/, '')
      .replace(/^["“]([^"”]*)["”],?$/, '$1');
    const start = (i ? 1 : column) + written.length - written.trimStart().length;
    return length ? { text, at: { file, line: line + i, column: start, length } } : [];
  });
}

/** The examples of a response or a keyword that can be learned from. The others are reported. */
export function examplesOf(holder: Element, report: Reporter): Example[] {
  return childrenOf(holder, 'examples').flatMap((element) => {
    const lines = linesOf(element);
    if (!lines.length)
      report.warn(
        'empty-example',
        'There are no examples here. Write one sentence on each line.',
        element.at,
      );
    return lines.filter(({ text, at }) => {
      if (text.includes('[['))
        report.error('not-literal', 'Examples are plain text. Move this element out.', at);
      else if (text.length > LONGEST_EXAMPLE)
        report.error(
          'bad-value',
          `An example has at most ${LONGEST_EXAMPLE} characters. Put each on its own line.`,
          at,
        );
      else if (!/[\p{L}\p{N}]/u.test(text))
        report.warn('empty-example', 'This example has no words. Remove it.', at);
      else return true;
      return false;
    });
  });
}
