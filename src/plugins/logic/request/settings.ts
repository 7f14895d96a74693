// Values that come from the environment. They are read as a request is made, so no flow or call stores them.

import type { Place, PluginContext, Template } from '../../../plugin.js';

/** A setting by its name, and where the script asks for it. */
export type Setting = {
  readonly setting: string;
  readonly at: { file: string; line: number; column: number };
};

export const settingNamed = (name: string): string | undefined =>
  globalThis.process?.env[name]?.trim() || undefined;

export function required(name: string): string {
  const value = settingNamed(name);
  if (value === undefined) throw new Error(`the setting ${name} is not set`);
  return value;
}

export function checkSettingName(name: string): void {
  if (!/^[a-z_]\w*$/i.test(name)) throw new Error('Give the name of an environment variable, not its value.');
}

/** The setting that a part of a template names, as `[[$ env.API_URL]]` does. */
export const settingIn = (part: Template[number] | undefined): string | undefined =>
  typeof part === 'object' ? /^env\.([a-z_]\w*)$/i.exec(part.name ?? '')?.[1] : undefined;

function* objectsIn(value: unknown): Generator<Record<string, unknown>> {
  if (!value || typeof value !== 'object') return;
  yield value as Record<string, unknown>;
  for (const inner of Object.values(value)) yield* objectsIn(inner);
}

type Check = Parameters<PluginContext['register']['check']>[1];

/** Warns of a setting that has no value here, unless the script tests for that, and of one that is taken for text. */
export const checkSettings: Check = ({ definition: { states, meta }, warn }) => {
  const waits = Object.values(states).flatMap(({ meta: { wait } }) =>
    wait?.kind === 'effect' && wait.tag === 'request' ? wait : [],
  );
  if (!waits.length) return;
  const named = [...objectsIn(states)].filter(({ name }) => typeof name === 'string' && /^env\b/i.test(name));
  // The script has a variable or data of its own by that name.
  const isOwn = Object.hasOwn(meta.data, 'env') || named.some(({ name }) => name === 'env');
  for (const { name, at } of isOwn ? [] : named) {
    const mend = 'Use it at the start of a URL, or write [[@ env: NAME]] in a header or a field.';
    if (at)
      warn('not-literal', `Here "${name}" only tells whether the setting has a value. ${mend}`, at as Place);
  }
  for (const { params } of globalThis.process ? waits : []) {
    for (const { setting: name, at } of (params as { settings?: Setting[] }).settings ?? []) {
      if (settingNamed(name) !== undefined || named.some((read) => read.name === `env.${name}`)) continue;
      warn(
        'unset-setting',
        `${name} is not set, so this request would fail. Add it to .env, or test it with [[if env.${name} …]].`,
        at,
      );
    }
  }
};
