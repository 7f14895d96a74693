import type { Run, Template } from '../../../plugin.js';
import { required, settingIn } from './settings.js';

export type Host = { readonly env: string; readonly scheme: string };

/** Throws unless the script itself fixes where a request goes. */
export function checkUrl([first, ...rest]: Template, instead = 'Use [[@ auth: VARIABLE]].'): void {
  const start = typeof first === 'string' ? first : '';
  if (!/^https?:\/\//i.test(start) && (start || !rest.length) && typeof first === 'string') {
    throw new Error(`"${start}" is not a web address. Start it with https://.`);
  }
  if (!(rest.length ? /^https?:\/\/[^/?#]+[/?]/i : /^https?:\/\/./i).test(start)) {
    throw new Error(
      'A lookup cannot be part of the host. Write the host out, or keep it in an attribute or a setting: [[$ @api]], [[$ env.API_URL]].',
    );
  }
  if (!URL.canParse(start)) throw new Error(`"${start}" is not a web address.`);
  const { username, password } = new URL(start);
  if (username || password) throw new Error(`Keep credentials out of the script. ${instead}`);
}

/** The URL with its values encoded, so that each stays inside its own path segment or parameter. */
export function urlOf(runs: readonly Run[]): URL {
  const build = (write: (value: string) => string): string =>
    runs.map(({ text, value }) => (value ? write(text) : text)).join('');
  const url = build((value) => encodeURIComponent(value.replace(/\p{Cs}/gu, '')));
  const segments = (text: string): string[] => text.split(/[?#]/, 1)[0]?.split('/') ?? [];
  const written = segments(build(() => 'x'));
  // Encoding leaves dots alone, and an empty value turns a record's address into the whole collection's.
  if (segments(url).some((segment, index) => /^\.{0,2}$/.test(segment) && segment !== written[index])) {
    throw new Error('a value in the path is empty, or only dots');
  }
  return new URL(url);
}

/** Takes a setting off the start of an address: `[[$ env.API_URL]]/bills`, or `https://[[$ env.API_HOST]]/bills`. */
export function splitHost(url: Template): { host?: Host; rest: Template } {
  const scheme = typeof url[0] === 'string' && /^https?:\/\/$/i.test(url[0]) ? url[0] : '';
  const [first, ...rest] = scheme ? url.slice(1) : url;
  const env = settingIn(first);
  if (!env) return { rest: url };
  if (rest.length && !(typeof rest[0] === 'string' && /^[/?]/.test(rest[0])))
    throw new Error('Only a path can follow a setting. Start it with /.');
  return { host: { env, scheme }, rest };
}

/** The start of an address, from its setting. No message quotes that, since it may hold a key. */
export function baseOf({ env, scheme }: Host, hasPath: boolean): string {
  const value = required(env);
  const base = /^https?:\/\//i.test(value) ? value : `${scheme || 'https://'}${value}`;
  const url =
    URL.canParse(base) && !/:\/\/.*:\/\//.test(base.split('?', 1)[0] ?? '') ? new URL(base) : undefined;
  if (!url || url.username || url.password || (hasPath && (url.search || url.hash)))
    throw new Error(`the setting ${env} is not a web address like https://api.example.org`);
  return hasPath ? base.replace(/\/+$/, '') : base;
}
