import { readDuration } from '../language/attribute-values.js';
import { childrenOf, type Element } from '../language/tree.js';
import type { Builder } from './tag.js';

/** The block for an element's `else`, if it has one. */
export function elseOf(element: Element, script: Builder): (() => void) | undefined {
  const [clause, second] = childrenOf(element, 'else');
  if (second)
    script.error(
      'misplaced-child',
      `"${element.tag}" takes one else. Put an [[if]] inside the first.`,
      second.at,
    );
  return clause && (() => script.inside(clause));
}

/** What a failed effect does: its `else`, or with none an apology and the end of the call. */
export function failureOf(element: Element, script: Builder): () => void {
  const apologise = (): void => {
    script.message('failure');
    script.exit();
  };
  return elseOf(element, script) ?? apologise;
}

/** An effect's time limit, from the `deadline` attribute. */
export function deadlineOf(script: Builder): { deadline?: number } {
  const deadline = script.attribute('deadline');
  return deadline === undefined ? {} : { deadline: readDuration(deadline) };
}
