import { escapeHtml } from '../../language/escape.js';

/** A file's path as a relative URL. */
export const hrefOf = (path: string): string =>
  path
    .split('/')
    .map((part) => encodeURIComponent(part).replaceAll("'", '%27'))
    .join('/');

/** The index of a site in a language that it is translated into. */
export const indexPath = (language: string): string => `index.${language}.html`;

/** Makes links to translations, each under its language's own name. */
export function languageLinker(): (language: string, path: string) => string {
  const names = new Map<string, string>();
  return (language, path) => {
    const name = names.get(language) ?? new Intl.DisplayNames(language, { type: 'language' }).of(language);
    names.set(language, name ?? language);
    return `<a href="${hrefOf(path)}" hreflang="${language}" lang="${language}">${escapeHtml(name ?? language)}</a>`;
  };
}
