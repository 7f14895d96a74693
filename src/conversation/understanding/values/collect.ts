import type { Collect, Setting } from '../question.js';

/** Reads a valid value, or nothing. */
export interface ValueReader {
  keys(keys: string, setting: Setting): string | number | undefined;
  speech(speech: string, setting: Setting): string | number | undefined;
}

/** Prepares to read the values that `collect` asks for. */
export async function valueReader({ type, length }: Collect, _language: string): Promise<ValueReader> {
  const read = (text: string) => {
    if (type !== 'text' && (type !== 'digits' || !/^\d+$/.test(text))) return undefined;
    return text !== '' && (!length || (text.length >= length.min && text.length <= length.max))
      ? text
      : undefined;
  };
  return { keys: read, speech: read };
}
