import { useCallback, useEffect, useRef, useState } from 'react';

/** Requests a path such as `/api/flows`. A failure throws an error whose message is fit to show. */
export async function request(path: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(path, init).catch(() => {
    throw new Error('The server does not answer. Is it still running?');
  });
  // The session is over, and the server now gives the sign-in form at this page's address.
  if (response.status === 401) location.reload();
  if (response.ok) return response;
  const { error }: { error?: string } = await response.json().catch(() => ({}));
  throw new Error(error ?? `The server answered with status ${response.status}.`);
}

export const api = async <Reply>(path: string, init?: RequestInit): Promise<Reply> =>
  (await request(path, init)).json();

export const send = <Reply>(method: string, path: string, body: object): Promise<Reply> =>
  api(path, { method, headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) });

export interface Loaded<Reply> {
  /** Undefined until this path has answered. It stays during a reload. */
  readonly data?: Reply;
  readonly error?: string;
  /** Asks again. However often it is called, one request is under way and one follows. */
  readonly reload: () => void;
}

/** What a path answers to GET. Without a path, nothing is asked. */
export function useApi<Reply>(path: string | undefined): Loaded<Reply> {
  const [last, setLast] = useState<{ path: string; data?: Reply; error?: string }>();
  const load = useRef<() => void>(undefined);

  useEffect(() => {
    if (path === undefined) return;
    const left = new AbortController();
    let wanted = 0;
    load.current = async () => {
      if (wanted++) return;
      while (wanted && !left.signal.aborted) {
        wanted = 1;
        const result = await api<Reply>(path, { signal: left.signal }).then(
          (data) => ({ data }),
          ({ message }: Error) => ({ error: message }),
        );
        if (!left.signal.aborted)
          setLast((before) => ({ path, data: before?.path === path ? before.data : undefined, ...result }));
        wanted--;
      }
    };
    load.current();
    return () => left.abort();
  }, [path]);

  const reload = useCallback(() => load.current?.(), []);
  return last && last.path === path ? { data: last.data, error: last.error, reload } : { reload };
}
