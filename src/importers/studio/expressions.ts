import { splitOutside } from './liquid.js';
import { element, escaped, quoted } from './markup.js';
import { nameOf } from './paths.js';
import type { Section } from './section.js';

/** A section, and the elements that must run before the value that is being written. */
export interface Site {
  readonly section: Section;
  readonly before: string[];
}

const ARITHMETIC = new Map([
  ['plus', '+'],
  ['minus', '-'],
  ['times', '*'],
  ['divided_by', '/'],
]);

/** These change nothing that is heard or compared, and a request encodes its own values. */
const UNHEARD = /^(upcase|downcase|capitalize|[lr]?strip|strip_newlines|escape|url_encode|to_json|json)$/;

/** Letter case does show in a text, and a service may tell it apart. */
const CASE = /^(upcase|downcase|capitalize)$/;
const SENDS = /^(send-|make-http-request|run-function)/;

const CLOCK = new Map([
  ['%H', 'time.hour'],
  ['%k', 'time.hour'],
  ['%M', 'time.minute'],
  ['%H:%M', 'time.time'],
  ['%R', 'time.time'],
  ['%A', 'time.weekday'],
  ['%d', 'time.day'],
  ['%m', 'time.month'],
  ['%Y', 'time.year'],
  ['%F', 'time.date'],
  ['%Y-%m-%d', 'time.date'],
]);

export const isNumber = (text: string): boolean => /^-?\d+(\.\d+)?$/.test(text);
const isPath = (expression: string): boolean => /^(?!(true|false)$)\p{L}[\p{L}\p{N}_.]*$/u.test(expression);

export function markUnusual(section: Section, source: string): void {
  section.mark(
    `The Liquid ${source} has no equivalent and is left out. Write it as an expression or an action.`,
  );
}

function operandOf(source: string, section: Section): string {
  if (/^("[^"]*"|'[^']*')$/.test(source)) return quoted(source.slice(1, -1));
  if (isNumber(source) || source === 'true' || source === 'false') return source;
  if (/^(nil|null|blank|empty|)$/.test(source)) return '""';
  if (/^[\p{L}_][\p{L}\p{N}_-]*(\.\s*[\p{L}\p{N}_-]+|\[(\d+|'[^']*'|"[^"]*")\])*$/u.test(source))
    return nameOf(source, section);
  markUnusual(section, `"${source}"`);
  return '""';
}

/** A name that holds the expression's value. */
export function held(expression: string, { section, before }: Site): string {
  if (isPath(expression)) return expression;
  const name = section.spare();
  before.push(section.set(name, `= ${expression}`));
  return name;
}

/** The expression's value as part of a text. */
export const lookupOf = (expression: string, site: Site): string =>
  /^"[^"\\]*"$/.test(expression) ? escaped(expression.slice(1, -1)) : element('$', held(expression, site));

/** What stands between `{{` and `}}`, as an expression. */
export function expressionOf(source: string, site: Site): string {
  const { section, before } = site;
  const [first = '', ...filters] = splitOutside(source, /\|/);
  let value = operandOf(first, section);
  for (const filter of filters) {
    const [name = '', written = ''] = splitOutside(filter, /:/);
    const argument = (): string => operandOf(written, section);
    const operator = ARITHMETIC.get(name);
    const clock = name === 'date' && /^"(now|today)"$/.test(value) && CLOCK.get(written.slice(1, -1));
    if (operator) {
      // Liquid counts from 0 where there is no value yet.
      if (isPath(value) && !value.includes('.'))
        before.push(element('if not', value, section.set(value, '= 0')));
      if (name === 'divided_by')
        section.mark('Liquid rounds a division of whole numbers down. This one is exact.');
      value = `${value.includes(' ') ? `(${value})` : value} ${operator} ${argument()}`;
    } else if (name === 'default') {
      const spare = section.spare();
      before.push(
        section.set(spare, `= ${value}`),
        element('if not', spare, section.set(spare, `= ${argument()}`)),
      );
      value = spare;
    } else if (name === 'append' || name === 'prepend') {
      const parts = [value, argument()].map((part) => lookupOf(part, site));
      value = section.spare();
      before.push(section.set(value, plain((name === 'append' ? parts : parts.reverse()).join(''))));
    } else if (clock) {
      section.mark('The clock is UTC until the script has a timezone attribute. Add yours.');
      value = clock;
    } else if (name === 'first' || name === 'size') {
      if (name === 'size') section.mark('Only a list has a length. For text, test with "matches" instead.');
      value = `${held(value, site)}.${name === 'size' ? 'length' : '0'}`;
    } else if (!UNHEARD.test(name) || (CASE.test(name) && SENDS.test(section.widget.type)))
      markUnusual(section, `filter "${filter}"`);
  }
  return value;
}

/** Text for `set`, where a leading `=` would start an expression. */
export const plain = (markup: string): string => markup.trim().replace(/^=/, '[[ = ]]');

function comparisonOf(source: string, section: Section): string {
  const [left = '', right] = splitOutside(source, /[=!<>]=|<>|[<>]|\scontains\s/);
  const subject = operandOf(left, section);
  if (right === undefined) return subject;
  const operator = /^\s*([=!<>]+|contains)/.exec(source.slice(left.length))?.[1] ?? '==';
  const equal = operator === '==';
  const unequal = operator === '!=' || operator === '<>';
  const other = operandOf(right, section);
  if (other === '""' && (equal || unequal)) return equal ? `not ${subject}` : subject;
  return `${subject} ${equal ? '=' : unequal ? '!=' : operator} ${other}`;
}

/** The condition of a Liquid `if`, where `and` and `or` group from the right. */
export function conditionOf(source: string, section: Section): string {
  const [first = '', ...others] = splitOutside(source, /\s(?:and|or)\s/);
  if (!others.length) return comparisonOf(first, section);
  const [, joint = 'or', rest = ''] = /^\s*(and|or)\s+(.*)$/s.exec(source.slice(first.length)) ?? [];
  const right = conditionOf(rest, section);
  return `${comparisonOf(first, section)} ${joint} ${joint === 'and' && right.includes(' or ') ? `(${right})` : right}`;
}
