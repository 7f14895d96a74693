// A request's body, which Studio keeps as text with Liquid in it, as `field` elements.

import type { Site } from './expressions.js';
import { isFields, type Pair } from './flow.js';
import { element, word } from './markup.js';
import type { Section } from './section.js';
import { termOf, textFor } from './templates.js';

const LIQUID = /\{\{[^{}]*\}\}|\{%(?:(?!\{%).)*?%\}/gs;
const DEEPEST = 20;
/** Characters for private use stand for the Liquid while the text around it is parsed. */
const HIDDEN = /\ue000(\d+)\ue001/g;
const BARE = '\ue002';

function hidingLiquid(body: string): [text: string, restore: (text: string) => string] {
  const hidden: string[] = [];
  return [
    body.replace(LIQUID, (source) => `\ue000${hidden.push(source) - 1}\ue001`),
    (text) => text.replace(HIDDEN, (_, index) => hidden[Number(index)] ?? ''),
  ];
}

/** A JSON object or list. A value that is Liquid without quotes becomes text that starts with `BARE`. */
function parsed(body: string): object | undefined {
  const [text, restore] = hidingLiquid(body);
  const quoted = text.replace(/("(?:[^"\\]|\\.)*")|\ue000\d+\ue001/gs, (found, string) =>
    string ? string.replace(/\r?\n/g, '\\n') : `"${BARE}${found}"`,
  );
  try {
    const value: unknown = JSON.parse(quoted, (_, part) => (typeof part === 'string' ? restore(part) : part));
    return typeof value === 'object' && value !== null ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Keys and flow variables are text here, where Studio pasted their figures into the JSON. */
function isNumeric(template: string, { survey }: Section): boolean {
  const key = /^\{\{\s*flow\.variables\.([\w-]+)\s*\}\}$/.exec(template)?.[1] ?? '';
  const numeric = /^\s*-?\d+(\.\d+)?\s*$|\.Digits\s*\}\}$|\|\s*(plus|minus|times)/;
  return (survey.values.get(key) ?? [template]).every((value) => numeric.test(value));
}

function textField(key: string, template: string, site: Site): string {
  if (/\S\s*\n\s*\S/.test(template.replace(/\{%.*?%\}\s*/gs, '')))
    site.section.mark(`The line breaks in the field "${key}" are sent as spaces.`);
  return element('field', word(key), textFor(template, site));
}

function fieldsOf(value: unknown, path: readonly string[], site: Site): string[] {
  const { section } = site;
  const key = path.join('.');
  if (typeof value === 'string' && !value.startsWith(BARE)) return [textField(key, value, site)];
  if (typeof value === 'string') {
    const template = value.slice(1);
    return [
      element('field', word(key), '=', termOf(template, site), isNumeric(template, section) ? '* 1' : ''),
    ];
  }
  if (/^(true|false|-?[\d.]+)$/.test(JSON.stringify(value)))
    return [element('field', word(key), '=', String(value))];
  const entries = value && typeof value === 'object' && path.length < DEEPEST ? Object.entries(value) : [];
  if (!entries.length && path.length) section.mark(`The field "${key}" is null or empty, and is not sent.`);
  return entries.flatMap(([name, inner]) => {
    // In a field's name, a dot nests and a number makes a list.
    if (!isFields(value) || !/^(\d+|__proto__|)$|[."“\ue000]|^\s|\s$|\s\s|\p{Cc}/u.test(name))
      return fieldsOf(inner, [...path, name], site);
    section.mark(`The field "${[...path, name].join('.')}" cannot have that name, and is not sent.`);
    return [];
  });
}

/** The fields to send, and whether they are a form. */
export function bodyOf(parameters: readonly Pair[], site: Site): { fields: string[]; isForm: boolean } {
  const { section } = site;
  const [body, type] = [section.setting('body'), section.setting('content_type')];
  const json = parsed(body);
  const isForm = type ? !type.includes('json') : !json;
  const [text, restore] = hidingLiquid(body);
  const readable = isForm ? /^[^=&{<\s]+=/.test(text) : json !== undefined;
  if (body && !readable) section.mark(`This body is not sent: ${body}. Write each of its values as a field.`);
  if (!isForm) {
    const all = Array.isArray(json) ? json : { ...Object.fromEntries(parameters), ...json };
    return { fields: fieldsOf(all, [], site), isForm };
  }
  const written = readable
    ? [...new URLSearchParams(text)].map(([key, value]): Pair => [key, restore(value)])
    : [];
  const pairs = [...parameters, ...written].filter(([key]) => key.trim());
  return { fields: pairs.map(([key, value]) => textField(key, value, site)), isForm };
}
