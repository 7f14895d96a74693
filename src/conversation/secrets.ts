import type { Run, Variables } from '../contracts/turn.js';
import { isList, toText, type Value } from '../language/value.js';
import type { Memory } from './machine/memory.js';
import { digitsOfSecret, numbersIn } from './spoken-secret.js';
import { fold } from './understanding/normalize.js';

export const MASK = '****';

/** A shorter answer turns up by chance in too much other text to be looked for there. */
const SHORTEST_SOUGHT = 3;

/** A longer text is a document or a server's reply, and not something that a caller said. */
const LONGEST_SPEECH = 2000;

const literally = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** The ways in which an answer comes back: digits may be grouped or lose their zeros, and text may be encoded. */
function formsOf(answer: string): string[] {
  if (!/^\+?\d+$/.test(answer)) {
    const encoded = encodeURIComponent(answer.replace(/\p{Cs}/gu, ''));
    const letters = fold(answer).match(/[\p{L}\p{N}]/gu) ?? [];
    // It may be spelled out, or be heard with other spaces and hyphens.
    const spelled = letters.length >= SHORTEST_SOUGHT ? [letters.join("[\\s,.'-]{0,2}")] : [];
    return [...[answer, JSON.stringify(answer).slice(1, -1), encoded || answer].map(literally), ...spelled];
  }
  return [answer.replace('+', ''), answer.replace(/^\+?0*/, '')]
    .filter((digits) => digits.length >= SHORTEST_SOUGHT)
    .map((digits) => [...digits].join('[\\s,.()-]{0,2}'));
}

/** Finds the secret answers in a text. The longest comes first, as a mistyped one may be the start of it. */
function sought({ secrets }: Memory): RegExp | undefined {
  const forms = (secrets?.values ?? [])
    .filter((value) => value.length >= SHORTEST_SOUGHT)
    .sort((a, b) => b.length - a.length)
    .flatMap(formsOf);
  return forms.length ? new RegExp(forms.join('|'), 'gi') : undefined;
}

/** Whether a name leads into a variable that holds a secret answer, or was worked out from one. */
export const isSecretName = ({ secrets }: Memory, name: string): boolean =>
  secrets?.names.includes(name.split('.', 1)[0]?.toLowerCase() ?? '') ?? false;

/** Whether a value is secret: by its variable, or because it repeats a secret answer, as a server's reply may. */
export function isSecret(memory: Memory, name: string, value: Value): boolean {
  if (!memory.secrets) return false;
  return isSecretName(memory, name) || scrub(memory, toText(value)) !== toText(value);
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
    values: answer === undefined || values.includes(answer) ? values : [...values, answer],
  };
}

/** Text from outside, such as an error or what was heard, without any secret answer that it repeats. */
export function scrub(memory: Memory, text: string): string {
  const pattern = sought(memory);
  return pattern ? withoutSpoken(memory, text.replace(pattern, MASK)) : text;
}

/** Masks the secret numbers that a text says in words. */
function withoutSpoken({ secrets }: Memory, text: string): string {
  const wanted = (secrets?.values ?? []).flatMap((value) => digitsOfSecret(value, SHORTEST_SOUGHT));
  const tells = (digits: string): boolean =>
    wanted.some((groups) => groups.every((group) => digits.includes(group)));
  const found =
    wanted.length && text.length <= LONGEST_SPEECH
      ? numbersIn(text).filter(({ readings }) => readings.some(tells))
      : [];
  let masked = '';
  let done = 0;
  for (const { start, end } of found.sort((a, b) => a.start - b.start)) {
    if (start >= done) masked += text.slice(done, start) + MASK;
    done = Math.max(done, end);
  }
  return masked + text.slice(done);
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
      { text: piece, value: true as const },
    ]);
}

/** A value in which whatever repeats a secret answer is masked. */
export function visibleValue(memory: Memory, value: Value): Value {
  const pattern = sought(memory);
  if (!pattern) return value;
  const hide = (part: Value): Value => {
    if (!part || typeof part !== 'object') return isSecret(memory, '', part) ? MASK : part;
    if (isList(part)) return part.map(hide);
    return Object.fromEntries(
      Object.entries(part).map(([key, item]) => [key.replace(pattern, MASK), hide(item)]),
    );
  };
  return hide(value);
}

/** The variables, fit to be shown or exported. */
export function visibleVariables(memory: Memory): Variables {
  if (!memory.secrets) return memory.variables;
  return Object.fromEntries(
    Object.entries(memory.variables).map(([name, value]) => [
      name,
      isSecretName(memory, name) ? MASK : visibleValue(memory, value),
    ]),
  );
}
