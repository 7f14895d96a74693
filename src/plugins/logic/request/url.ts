import type { Run, Template } from '../../../plugin.js';

/** Throws unless the script itself fixes where a request goes. */
export function checkUrl([first, ...rest]: Template, instead = 'Use [[@ auth: VARIABLE]].'): void {
  const start = typeof first === 'string' ? first : '';
  if (!/^https?:\/\//i.test(start) && (start || !rest.length) && typeof first === 'string') {
    throw new Error(`"${start}" is not a web address. Start it with https://.`);
  }
  if (!(rest.length ? /^https?:\/\/[^/?#]+[/?]/i : /^https?:\/\/./i).test(start)) {
    throw new Error(
      'A lookup cannot be part of the host. Write the host out, or keep it in an attribute: [[$ @api]].',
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
