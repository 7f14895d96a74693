import { OutsideError } from '../../compiler/load.js';
import { hasScheme, resolvePath } from '../../compiler/paths.js';
import { messageOf } from '../../contracts/logger.js';
import type { Builder, Loader, Tag } from '../../contracts/tag.js';
import { realInside } from '../../files/inside.js';
import { isName, readDuration } from '../../language/attribute-values.js';
import type { Element, Word } from '../../language/tree.js';
import { checkUrl } from '../../plugins/logic/request/url.js';
import type { FileSource, FilesSource, Source } from './source.js';

const FILE_REFRESH = 1000;
const FEED_REFRESH = '1m';

/** Gives the path within the flows folder of what a word names, or reports why it has none. */
async function locate(word: Word, path: string, loader: Loader): Promise<string | undefined> {
  if (word.nodes.some((node) => node.type === 'element')) {
    loader.error('not-literal', 'A path is fixed before any call, so it cannot hold a lookup.', word.at);
    return undefined;
  }
  try {
    const resolved = hasScheme(path) ? undefined : resolvePath(loader.path, path);
    if (resolved === undefined) throw new OutsideError();
    await realInside(loader.root, resolved);
    return resolved;
  } catch (cause) {
    if (cause instanceof OutsideError)
      loader.error('outside-flows', `"${word.text}" ${cause.message}`, word.at);
    else loader.error('unreadable-file', `"${word.text}" cannot be read: ${messageOf(cause)}`, word.at);
    return undefined;
  }
}

async function loadFile({ words: [, word] }: Element, loader: Loader): Promise<FileSource | undefined> {
  const path = word && (await locate(word, word.text, loader));
  if (path === undefined) return undefined;
  loader.dependOn(path);
  return { kind: 'file', root: loader.root, path, refresh: FILE_REFRESH };
}

async function loadFiles({ words: [, word] }: Element, loader: Loader): Promise<FilesSource | undefined> {
  const [, start = '', pattern = ''] = /^([^*?[{(]*\/)?(.*)$/s.exec(word?.text ?? '') ?? [];
  const folder = word && (await locate(word, start, loader));
  if (!word || folder === undefined) return undefined;
  if (/\.\.|\\|[{,(|]\//.test(pattern) || !pattern) {
    const message =
      'A pattern names files under one folder, with no ".." after it. Write one like notices/*.txt.';
    loader.error('bad-value', message, word.at);
    return undefined;
  }
  loader.dependOn(`${folder}/`);
  return { kind: 'files', root: loader.root, folder, pattern, refresh: FILE_REFRESH };
}

function feedAt({ words: [, word] }: Element, script: Builder): Source | undefined {
  if (!word) return undefined;
  const parts = script.text(word.nodes);
  if (parts.some((part) => typeof part !== 'string')) {
    const message = "A feed's address is fixed before any call. Write it out, or keep it in an attribute.";
    script.error('not-literal', message, word.at);
    return undefined;
  }
  const url = parts.join('');
  try {
    checkUrl([url], 'A feed must be open to read without them.');
  } catch (error) {
    script.error('bad-url', messageOf(error), word.at);
  }
  return { kind: 'feed', url, refresh: readDuration(script.attribute('refresh') ?? FEED_REFRESH) };
}

/** The tags that name sources. Each keeps its source in the flow's data, as `KIND.NAME`. */
export function sourceTags(didDeclare: (source: Source) => void): Record<Source['kind'], Tag<Source>> {
  const taken = new WeakMap<Builder, Map<string, string>>();

  function declare({ tag, words: [word] }: Element, script: Builder, found: Source | undefined): void {
    if (!word) return;
    if (!isName(word.text) || word.nodes.length > 1) {
      const mend = 'Use letters, digits and _, starting with a letter.';
      script.error('bad-name', `"${word.text}" cannot be the name of a source. ${mend}`, word.at);
    }
    const name = `${tag}.${word.text.toLowerCase()}`;
    const source = found && { ...found, timezone: script.attribute('timezone') };
    // One that failed still gives its name, so that its lookups are not reported as well.
    script.data(name, source);
    if (!source) return;
    const names = taken.get(script) ?? new Map<string, string>();
    const identity = JSON.stringify(found);
    if ((names.get(name) ?? identity) !== identity) {
      script.error(
        'duplicate-import',
        `"${name}" already names something else. Rename one of them.`,
        word.at,
      );
    }
    taken.set(script, names.set(name, identity));
    didDeclare(source);
  }

  const declaration = { body: false, silent: true, compile: declare };
  return {
    file: {
      ...declaration,
      description: "file.NAME is a file's text as it is now. It also has .modified, .date and .time.",
      words: ['NAME', 'PATH'],
      load: loadFile,
    },
    files: {
      ...declaration,
      description:
        'files.NAME lists the files that match, each with name, path, text, modified, date and time.',
      words: ['NAME', 'PATTERN'],
      load: loadFiles,
    },
    feed: {
      ...declaration,
      description:
        'feed.NAME lists the items of an RSS or Atom feed, each with title, summary, categories, link, published, date and time.',
      words: ['NAME', 'URL'],
      compile: (element, script) => declare(element, script, feedAt(element, script)),
    },
  };
}
