// Paths inside the flows folder. They use `/` everywhere, so that a script means the same on every system.

export const hasScheme = (path: string): boolean => /^[a-z][a-z\d+.-]+:/i.test(path);

export const baseName = (path: string): string =>
  path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);

export const extensionOf = (path: string): string => /\.([^./\\]+)$/.exec(path)?.[1]?.toLowerCase() ?? '';

/** The file's name without its folder or extension. */
export const stemOf = (path: string): string => baseName(path).replace(/\.[^.]*$/, '');

/** Where `path` leads from the file `from`; undefined when that is outside the flows folder. */
export function resolvePath(from: string, path: string): string | undefined {
  if (hasScheme(path)) return path;
  if (/^([/\\~]|[a-z]:)/i.test(path)) return undefined;
  const segments = from.split('/').slice(0, -1);
  for (const segment of path.split(/[/\\]/)) {
    if (segment === '..') {
      if (segments.pop() === undefined) return undefined;
    } else if (segment && segment !== '.') segments.push(segment);
  }
  return segments.join('/');
}

/** The files that an author may mean by a script's name: `hours` may be `hours.ws` or `_hours.ws`. */
export function scriptPaths(path: string): string[] {
  const file = extensionOf(path) ? path : `${path}.ws`;
  const name = baseName(file);
  return [...new Set([file, `${file.slice(0, -name.length)}_${name.replace(/^_/, '')}`, path])];
}
