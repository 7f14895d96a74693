import { isPromise } from '../../contracts/deadline.js';
import type { Lookup, Plugin } from '../../contracts/plugin.js';
import { standardPlugin } from '../../contracts/standard-plugin.js';
import { readDuration } from '../../language/attribute-values.js';
import { dig, type Value } from '../../language/value.js';
import { Copies } from './copies.js';
import { fileOf, filesOf } from './disk.js';
import type { Source } from './source.js';
import { sourceTags } from './tags.js';

/** The media in which someone is waiting for a reply from the server. */
const LIVE = ['phone', 'robocall', 'sms', 'chat'];

async function read(source: Source): Promise<Value> {
  if (source.kind === 'feed') return (await import('./feed.js')).feedOf(source);
  return source.kind === 'file' ? fileOf(source, source.path) : filesOf(source);
}

const lookupOf = (kind: string, copies: Copies): Lookup => ({
  names: (data) =>
    Object.keys(data).flatMap((key) => (key.startsWith(`${kind}.`) ? key.slice(kind.length + 1) : [])),
  get(path, { data, call }) {
    const [name = '', ...rest] = path.split('.');
    const source = data[`${kind}.${name.toLowerCase()}`] as Source | undefined;
    if (!source) return undefined;
    const part = (value: Value): Value => dig(value, kind === 'file' && !rest.length ? ['text'] : rest);
    const copy = copies.get(source, LIVE.includes(call.medium));
    return isPromise(copy) ? copy.then(part) : part(copy);
  },
});

export const sourcesPlugin = (): Plugin =>
  standardPlugin(
    'sources',
    {
      name: 'Sources',
      description: 'Lookups of files and feeds, read when they are needed.',
      usage: '[[feed outages https://example.org/outages.xml]] [[$ feed.outages.0.title]]',
      tags: ['file', 'files', 'feed'],
    },
    {
      install({ register, logger }) {
        const copies = new Copies(read, logger);
        // A script is compiled again when one of its files changes, and what is built from it must show that.
        const tags = sourceTags((source) => source.kind !== 'feed' && copies.expire(source));
        for (const [kind, tag] of Object.entries(tags)) {
          register.tag(kind, tag);
          register.lookup(kind, lookupOf(kind, copies));
        }
        register.attribute('refresh', {
          description: 'How long a copy of a feed is used before the feed is read again.',
          on: ['feed'],
          validate(text) {
            if (readDuration(text) < 1000) throw new Error('A feed is read at most once in 1s.');
          },
        });
      },
    },
  );
