import { useState } from 'react';
import type { Loaded } from '../api.js';

/** The last reply while the next is awaited, so that a page does not blink between two queries. */
export function useKept<Reply>({ data, error }: Loaded<Reply>): Reply | undefined {
  const [kept, keep] = useState(data);
  if ((data || error) && data !== kept) keep(data);
  return kept;
}
