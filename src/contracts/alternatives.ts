import type { Element, Place } from '../language/tree.js';
import type { Example } from './definition.js';
import { examplesOf } from './examples.js';
import type { Reporter } from './tag.js';

export interface Alternatives {
  readonly keys: string[];
  readonly phrases: string[];
  readonly examples?: Example[];
  /** As it was written. */
  readonly first: string;
  readonly at: Place;
}

const ALTERNATIVE = /\s*(?:["“]([^"”]*)["”]\s*(?=,|$)|([^,]+))/g;

/** Alternatives with something other than a comma between them, or with the start of the body after them. */
const JOINED = /[;|]|\p{L}{2}\/\p{L}{2}|^\S+ or \S+$|^\d-\d$|^(yes|no) \p{Lu}\p{Ll}/u;
const KEY_FIRST = /^[\d*#] /;

/** A head ends at its first element. This finds a lookup there that reads as one more alternative. */
function lookupAfterHead({ head, children: [first, ...rest] }: Element): Element | undefined {
  if (!head || first?.type !== 'element' || !['$', 'say-as'].includes(first.tag)) return undefined;
  if (head.text.endsWith(',')) return first;
  if (first.at.line !== head.at.line) return undefined;
  const next = rest.find((node) => node.type !== 'text' || node.text.trim());
  const startsSentence =
    next?.type === 'text' ? /^ \p{Lu}/u.test(next.text) : next?.type === 'element' && next.tag !== '$';
  return startsSentence ? first : undefined;
}

/** The keys and phrases in the head of a response or keyword. */
export function alternativesOf(element: Element, report: Reporter): Alternatives {
  const { tag, head, at: opening } = element;
  const at = head?.at ?? opening;
  const keys: string[] = [];
  const phrases: string[] = [];
  let first: string | undefined;
  if (head?.nodes.some((node) => node.type === 'element')) {
    report.error('not-literal', `The alternatives of a ${tag} are plain text.`, at);
  }
  const stray = lookupAfterHead(element);
  if (stray) {
    const message = `This lookup is said, not listened for: the alternatives of a ${tag} are plain text. To offer values, use [[choose]]. To say it, start a new line.`;
    report.warn('not-literal', message, stray.at);
  }
  for (const [, quoted, bare = ''] of head?.text.matchAll(ALTERNATIVE) ?? []) {
    const text = (quoted ?? bare).trim();
    if (!text) continue;
    first ??= text;
    if (quoted === undefined && /^[\d*#]+$/.test(text)) keys.push(text);
    else phrases.push(text);
    if (quoted === undefined && /[.!?]$/.test(text)) {
      const mend = `Put what is said on a new line or in a group: [[${tag} yes [[ Thank you. ]] ]]. If callers do say it, put it in quotes.`;
      report.error(
        'sentence-in-head',
        `"${text}" reads as a sentence, but it would be listened for. ${mend}`,
        at,
      );
    } else if (!/[\p{L}\p{N}*#]/u.test(text)) report.error('bad-value', `A caller cannot say "${text}".`, at);
    else if (quoted === undefined && (JOINED.test(text) || (text === head?.text && KEY_FIRST.test(text)))) {
      const mend =
        'Put commas between alternatives, and what is said on a new line. If callers do say it all, put it in quotes.';
      report.warn('joined-alternatives', `"${text}" is listened for as one phrase. ${mend}`, at);
    }
  }
  if (head && first === undefined) report.error('missing-word', `A ${tag} needs a key or a phrase.`, at);
  const examples = examplesOf(element, report);
  return { keys, phrases, ...(examples.length > 0 && { examples }), first: first ?? '', at };
}
