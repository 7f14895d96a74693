import {
  conditionOf,
  expressionOf,
  isNumber,
  lookupOf,
  markUnusual,
  plain,
  type Site,
} from './expressions.js';
import { type Piece, parseLiquid } from './liquid.js';
import { block, clause, element, escaped, quoted, WIDTH } from './markup.js';
import type { Section } from './section.js';

type Choice = Extract<Piece, { kind: 'choice' }>;

const SPELT = /\|\s*split:\s*(?:''|"")\s*\|\s*join:\s*(['"])[\s,.]+\1$/;

const piecesOf = (template: string, section: Section): Piece[] =>
  parseLiquid(template, (source) => markUnusual(section, source));

const isBlank = (piece: Piece): boolean => piece.kind === 'text' && !piece.text.trim();
const group = (markup: string): string => (markup.trim() ? `[[ ${markup.trim()} ]]` : '');

/** In a text, a pause is a new line. */
export const NEW_LINE = '[[pause 250ms]]';

const proseOf = (text: string, { widget }: Section): string =>
  widget.type.startsWith('send-')
    ? text
        .split(/\r\n?|\n/)
        .map(escaped)
        .join(` ${NEW_LINE} `)
    : escaped(text);

function testsOf({ branches, negated }: Choice, section: Section): (string | undefined)[] {
  return branches.map(({ condition }, index) => {
    const test = condition === undefined ? undefined : conditionOf(condition, section);
    return negated && index === 0 ? `not (${test})` : test;
  });
}

function spokenChoice(choice: Choice, section: Section): string {
  const bodies = choice.branches.map(({ body }) => spoken(body, section));
  const tests = testsOf(choice, section);
  const markup = tests.reduceRight<string>((otherwise, test, index) => {
    const body = bodies[index] ?? '';
    return test ? element('if', test, group(body), otherwise && element('else', otherwise)) : body.trim();
  }, '');
  // An element keeps no space at its inner edges.
  const space = (edge: RegExp): string => (bodies.some((body) => edge.test(body)) ? ' ' : '');
  const [lead, trail] = [space(/^\s/), space(/\s$|[.!?]$/)];
  if (markup.length <= WIDTH || !trail) return `${lead}${markup}${trail}`;
  const lines = tests.reduceRight<string[]>((otherwise, test, index) => {
    const body = (bodies[index] ?? '').trim().split('\n');
    return test
      ? block(`if ${test}`, [...body, ...(otherwise.length ? block('else', otherwise) : [])])
      : body;
  }, []);
  return `\n${lines.join('\n')}\n`;
}

function spoken(pieces: readonly Piece[], section: Section): string {
  const parts: string[] = [];
  for (const [index, piece] of pieces.entries()) {
    // An `if` uses up the space before it, so the words after it need their own.
    const gap = /\s$/.test(parts.at(-1) ?? '') ? ' ' : '';
    const site: Site = { section, before: [] };
    if (piece.kind === 'text') parts.push(proseOf(piece.text, section));
    else if (piece.kind === 'choice') {
      const following = pieces[index + 1];
      parts.push(spokenChoice(piece, section) + (following?.kind === 'text' ? '' : gap));
    } else if (piece.kind === 'assign') {
      parts.push(assigned(section.names.local(piece.name), piece.body, section).join(' ') + gap);
    } else if (piece.kind === 'output') {
      const lookup = lookupOf(expressionOf(piece.source.replace(SPELT, ''), site), site);
      if (site.before.length) parts.push(site.before.join('') + gap);
      parts.push(SPELT.test(piece.source) ? element('say-as characters', lookup) : lookup);
    } else {
      const item = section.names.local(piece.name);
      section.sets.add(item);
      const loop = element(
        'each',
        item,
        'in',
        expressionOf(piece.list, site),
        group(spoken(piece.body, section)),
      );
      parts.push(`${site.before.join('')} ${loop} `);
    }
  }
  return parts.join('');
}

/** Text and lookups alone, which is all that a word or a `set` may hold. */
function flat(pieces: readonly Piece[], site: Site): string {
  const { section, before } = site;
  const parts = pieces.map((piece) => {
    if (piece.kind === 'text') return escaped(piece.text);
    if (piece.kind === 'output') return lookupOf(expressionOf(piece.source, site), site);
    if (piece.kind === 'for') markUnusual(section, `loop over ${piece.list}`);
    else if (piece.kind === 'assign')
      before.push(...assigned(section.names.local(piece.name), piece.body, section));
    else {
      const spare = section.spare();
      before.push(...assigned(spare, [piece], section));
      return element('$', spare);
    }
    return '';
  });
  return parts.join('').trim();
}

function assigned(name: string, pieces: readonly Piece[], section: Section): string[] {
  const site: Site = { section, before: [] };
  const [first, ...others] = pieces.filter((piece) => !isBlank(piece));
  if (first?.kind === 'assign') {
    const rest = pieces.slice(pieces.indexOf(first) + 1);
    return [
      ...assigned(section.names.local(first.name), first.body, section),
      ...assigned(name, rest, section),
    ];
  }
  if (first?.kind === 'choice' && !others.length) {
    return testsOf(first, section).reduceRight<string[]>(
      (otherwise, test, index) => {
        const body = assigned(name, first.branches[index]?.body ?? [], section);
        return test ? clause(`if ${test}`, [...body, ...clause('else', otherwise)]) : body;
      },
      [section.set(name)],
    );
  }
  const alone = first?.kind === 'output' && !others.length;
  const content = alone ? `= ${expressionOf(first.source, site)}` : plain(flat(pieces, site));
  return [...site.before, section.set(name, content)];
}

/** A template as something to say. */
export const speechOf = (template: string, section: Section): string =>
  spoken(piecesOf(template, section), section).trim();

/** A template as text with lookups. */
export const wordsOf = (template: string, site: Site): string => flat(piecesOf(template, site.section), site);

/** A template as the text of a `field`. */
export const textFor = (template: string, site: Site): string => plain(wordsOf(template, site));

/** The elements that put a template's value in a variable. */
export const assignment = (name: string, template: string, section: Section): string[] =>
  assigned(name, piecesOf(template, section), section);

/** A template as an expression. */
export function termOf(template: string, site: Site, numeric = false): string {
  const { section, before } = site;
  if (!/\{[{%]/.test(template)) return numeric && isNumber(template) ? template : quoted(template);
  const pieces = piecesOf(template, section);
  const [first, second] = pieces;
  if (first?.kind === 'output' && !second) {
    const expression = expressionOf(first.source, site);
    return / [-+*/] /.test(expression) ? `(${expression})` : expression;
  }
  const spare = section.spare();
  before.push(...assigned(spare, pieces, section));
  return spare;
}
