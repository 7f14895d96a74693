// The headers and fields of a request: read from the script, and filled in when the request is made.

import {
  type Builder,
  childrenOf,
  type Element,
  type Run,
  type Template,
  type Value,
} from '../../../plugin.js';
import { type Source, sourceOf } from '../source.js';
import { required, type Setting } from './settings.js';

/** A header or a field. Its value is one of the effect's `args` or `values`, with a setting's after it. */
export type Part = {
  readonly key: string;
  readonly arg?: number;
  readonly value?: number;
  readonly env?: string;
};

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const CONNECTION_HEADERS =
  /^(host|content-length|transfer-encoding|connection|keep-alive|upgrade|expect|te|trailer)$/i;
const isIndex = (segment: string): boolean => /^(0|[1-9]\d{0,2})$/.test(segment);

/** Why a field cannot stand in one JSON body with those before it; undefined when it can. */
function clashOf(key: string, earlier: readonly string[]): string | undefined {
  const path = key.split('.');
  if (path.some((segment) => !segment || segment === '__proto__'))
    return 'Write its name like patient.phone.';
  for (const other of earlier) {
    const theirs = other.split('.');
    const parting = path.findIndex((segment, index) => segment !== theirs[index]);
    if (parting < 0 || parting >= theirs.length)
      return `The field "${other}" takes its place. Remove or rename one.`;
    if (isIndex(path[parting] ?? '') !== isIndex(theirs[parting] ?? ''))
      return `With "${other}" it would be in a list and a record at once. Rename one.`;
  }
  return undefined;
}

/** Gathers what a request sends, in the form that its effect takes. */
export class Parts {
  readonly values: NonNullable<Parameters<Builder['effect']>[0]['values']>[number][] = [];
  readonly settings: Setting[] = [];

  constructor(
    private readonly request: Element,
    private readonly script: Builder,
    readonly args: Template[],
  ) {}

  /** `taken` has the headers that the request sets in another way. */
  headers(taken: readonly string[]): Part[] {
    const seen = new Set(taken);
    return this.read(
      'header',
      () => ({ text: this.script.text() }),
      (key) => {
        if (!HEADER_NAME.test(key)) return 'Write its name like X-API-Key, with no colon.';
        if (CONNECTION_HEADERS.test(key)) return 'The connection sets it. Remove it.';
        if (seen.has(key.toLowerCase())) return 'The request has it already. Remove one.';
        return void seen.add(key.toLowerCase());
      },
    );
  }

  /** A form has no nesting, and may repeat a name. */
  fields(isForm: boolean, taken: readonly string[]): Part[] {
    const seen = taken.filter((sent) => !sent.includes('.'));
    return this.read(
      'field',
      (element) => sourceOf(element, this.script),
      (key) => {
        const clash = isForm ? undefined : clashOf(key, seen);
        seen.push(key);
        return clash;
      },
    );
  }

  private read(
    tag: string,
    source: (element: Element) => Source,
    faultOf: (key: string) => string | undefined,
  ): Part[] {
    const { script } = this;
    return childrenOf(this.request, tag).flatMap((element) =>
      script.inside(element, (): Part[] => {
        const [word] = element.words;
        if (!word) return [];
        const key = word.text;
        const fault = word.nodes.some(({ type }) => type === 'element')
          ? 'Its name is plain text.'
          : faultOf(key);
        if (fault)
          script.error(
            tag === 'header' ? 'bad-header' : 'bad-field',
            `"${key}" cannot be a ${tag} here. ${fault}`,
            word.at,
          );
        const env = script.attribute('env');
        if (env) this.settings.push({ setting: env, at: element.at });
        const given = source(element);
        if ('value' in given) return [{ key, value: this.values.push(given.value) - 1 }];
        if (tag === 'header' && !env && !given.text.length)
          script.error(
            'missing-word',
            `This header has no value. Write it, or add [[@ env: NAME]].`,
            element.at,
          );
        return [{ key, arg: this.args.push(given.text) - 1, ...(env && { env }) }];
      }),
    );
  }
}

type Args = readonly (readonly Run[])[];

export function textOf({ arg = -1, env }: Part, args: Args): string {
  const text = (args[arg] ?? []).map((run) => run.text).join('');
  return env ? [text, required(env)].filter(Boolean).join(' ') : text;
}

/** A header's value on one line of ASCII, so that no words of a caller can start another header. */
export const headerValue = (text: string): string =>
  text
    .replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Cs}]+/gu, ' ')
    .replace(/[^ -~]+/g, encodeURIComponent)
    .trim();

/** Puts each value at its path. A number in a path makes a list. */
export function jsonOf(flat: Record<string, unknown>, fields: readonly (readonly [string, Value])[]): string {
  const root: { body?: unknown } = { body: Object.keys(flat).length ? flat : undefined };
  for (const [key, value] of fields) {
    let [holder, slot] = [root as Record<string, unknown>, 'body'];
    for (const segment of key.split('.')) {
      if (!Object.hasOwn(holder, slot) || holder[slot] === undefined)
        holder[slot] = isIndex(segment) ? [] : {};
      [holder, slot] = [holder[slot] as Record<string, unknown>, segment];
    }
    holder[slot] = value ?? null;
  }
  return JSON.stringify(root.body);
}

/** A list repeats its name, and a record is sent as JSON. */
export function formOf(fields: readonly (readonly [string, unknown])[]): string {
  const form = new URLSearchParams();
  for (const [key, value] of fields) {
    for (const item of [value].flat())
      form.append(key, item && typeof item === 'object' ? JSON.stringify(item) : String(item ?? ''));
  }
  return form.toString();
}
