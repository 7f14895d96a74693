import { timeFacts } from '../../built-in/time/clock.js';

/** Where a value is read from. It is fixed when the script is compiled, so no caller has a say in it. */
export type Source = FileSource | FilesSource | FeedSource;

type Settings = {
  readonly timezone?: string;
  /** Milliseconds for which a copy is used before the source is read again. */
  readonly refresh: number;
};

/** `path` and `folder` are within the flows folder, `root`. */
export type FileSource = Settings & { readonly kind: 'file'; readonly root: string; readonly path: string };
export type FilesSource = Settings & {
  readonly kind: 'files';
  readonly root: string;
  readonly folder: string;
  readonly pattern: string;
};
export type FeedSource = Settings & { readonly kind: 'feed'; readonly url: string };

/** For the log. A feed's query may hold a key, so it is left out. */
export function labelOf(source: Source): string {
  if (source.kind === 'feed') return source.url.replace(/[?#].*/s, '');
  const path = source.kind === 'file' ? [source.path] : [source.folder, source.pattern];
  return [source.root, ...path].filter(Boolean).join('/');
}

/** An instant on the script's wall clock, in the forms that `time.` and `say-as` use. */
export function momentOf(ms: number, { timezone }: Source): { stamp?: string; date?: string; time?: string } {
  if (!Number.isFinite(ms)) return {};
  const { now, date, time } = timeFacts(ms, { timezone });
  return { stamp: now, date, time };
}
