import type { Run, Variables } from '../engine/turn.js';
import { toText, type Value } from '../language/value.js';
import type { Memory } from './memory.js';

export const MASK = '****';

/** A shorter answer turns up by chance in too much other text to be looked for there. */
const SHORTEST_SOUGHT = 3;

const sought = ({ secrets }: Memory): string[] =>
  secrets?.values.filter((value) => value.length >= SHORTEST_SOUGHT) ?? [];

/** Whether a value is secret: by its variable, or because it repeats a secret answer, as a server's reply may. */
export function isSecret(memory: Memory, name: string, value: Value): boolean {
  if (!memory.secrets) return false;
  if (memory.secrets.names.includes(name.split('.', 1)[0]?.toLowerCase() ?? '')) return true;
  const text = toText(value);
  return sought(memory).some((secret) => text.includes(secret));
}

/** The memory's secrets once a variable has been set. `answer` is given when the caller has just said it. */
export function marked(
  { secrets }: Memory,
  name: string,
  secret: boolean,
  answer?: string,
): Memory['secrets'] {
  if (!secrets && !secret) return undefined;
  const names = secrets?.names.filter((other) => other !== name) ?? [];
  const values = secrets?.values ?? [];
  return {
    names: secret ? [...names, name] : names,
    values: answer === undefined ? values : [...values, answer],
  };
}

/** Text from outside, such as an error or what was heard, without any secret answer that it repeats. */
export function scrub(memory: Memory, text: string): string {
  return sought(memory).reduce(
    (rest, secret) =>
      rest.replaceAll(secret, MASK).replaceAll(encodeURIComponent(secret.replace(/\p{Cs}/gu, '')), MASK),
    text,
  );
}

export const writtenText = (runs: readonly Run[]): string => runs.map((run) => run.text).join('');

/** The written or spoken text of runs, fit to be logged. */
export function maskedText(runs: readonly Run[], form: 'text' | 'spoken' = 'text'): string {
  return runs.map((run) => (run.secret ? MASK : (run[form] ?? run.text))).join('');
}

/** A tap's rewording of masked text, with the secrets put back in their order. */
export function unmasked(text: string, original: readonly Run[]): Run[] {
  const secrets = original.filter((run) => run.secret);
  return text
    .split(MASK)
    .flatMap((piece, index) => [
      ...(index > 0 ? [secrets[index - 1] ?? { text: MASK }] : []),
      { text: piece },
    ]);
}

/** The variables, fit to be shown or exported. */
export function visibleVariables(memory: Memory): Variables {
  if (!memory.secrets) return memory.variables;
  const hide = (name: string, value: Value): Value => {
    if (typeof value !== 'object' || memory.secrets?.names.includes(name)) {
      return isSecret(memory, name, value) ? MASK : value;
    }
    if (Array.isArray(value)) return value.map((item) => hide('', item));
    return Object.fromEntries(Object.entries(value ?? {}).map(([key, item]) => [key, hide('', item)]));
  };
  return Object.fromEntries(
    Object.entries(memory.variables).map(([name, value]) => [name, hide(name, value)]),
  );
}
