import { diff3Merge } from 'node-diff3';
import { useEffect, useRef, useState } from 'react';
import type { SavedScript } from '../../server/api/editor-shapes.js';

/** Unsaved text, and the file that it began from. */
interface Draft {
  readonly text: string;
  readonly base: SavedScript;
}

export const CLASH = '[[# Yours:]]';

function stored(key: string): Draft | undefined {
  try {
    return JSON.parse(localStorage.getItem(key) ?? '');
  } catch {
    return undefined;
  }
}

/** Both sets of changes. Where they are to the same lines, both versions stay, between comments. */
export function merged({ text, base }: Draft, saved: SavedScript): string {
  const lines = (whole: string): string[] => whole.split('\n');
  return diff3Merge(lines(text), lines(base.text), lines(saved.text), { excludeFalseConflicts: true })
    .flatMap(({ ok = [], conflict }) =>
      conflict ? [CLASH, ...conflict.a, '[[# On disk:]]', ...conflict.b, '[[# Keep one of the two.]]'] : ok,
    )
    .join('\n');
}

/**
 * The unsaved text of a file. The browser keeps it, so it outlives a reload, a closed tab and a new sign-in.
 * Only when it cannot is the operator asked before leaving.
 */
export function useDraft(key: string): [Draft | undefined, (draft: Draft | undefined) => void] {
  const [draft, setDraft] = useState(() => stored(key));
  const latest = useRef(draft);

  useEffect(() => {
    const warn = (event: Event): void => {
      if (latest.current && stored(key)?.text !== latest.current.text) event.preventDefault();
    };
    addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, [key]);

  function keep(next: Draft | undefined): void {
    try {
      if (next) localStorage.setItem(key, JSON.stringify(next));
      // What another tab has stored since is not this one's to remove.
      else if (stored(key)?.text === latest.current?.text) localStorage.removeItem(key);
    } catch {
      // The browser's store is full or turned off, so `warn` takes over.
    }
    latest.current = next;
    setDraft(next);
  }
  return [draft, keep];
}
