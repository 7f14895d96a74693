import type { Collect } from '../../contracts/definition.js';
import type { CheckContext } from '../../contracts/plugin.js';
import { DEFAULT_OPT_OUT_KEY, OPT_OUT } from '../../conversation/outbound.js';

/** Whether a keyed answer could hold a digit. A one-digit range that leaves it out cannot. */
function needsDigit({ type, min, max }: Collect, digit: number): boolean {
  if (type === 'text') return false;
  const [least, most] = [Number(min ?? 0), Number(max ?? Infinity)];
  return !(type === 'number' || type === 'digits') || most > 9 || (digit >= least && digit <= most);
}

/** The opt-out key must mean nothing else, anywhere in the call. */
export function checkOptOutKey({ definition, error }: CheckContext): void {
  if (!definition.on?.[OPT_OUT]) return;
  const { scopes } = definition.meta;
  const key = scopes[0]?.optout ?? DEFAULT_OPT_OUT_KEY;
  const cause = `${key} is the opt-out key of this campaign flow`;
  const mend = `choose another opt-out key, like [[@ optout: ${key === '*' ? 9 : '*'}]]`;
  for (const { meta } of Object.values(definition.states)) {
    if (meta.wait?.kind !== 'prompt') continue;
    const { options, collect } = meta.wait;
    for (const { keys, at } of options) {
      if (keys.some((sequence) => sequence.includes(key))) {
        error('optout-key', `${cause}, so this cannot have it too. Give it another key, or ${mend}.`, at);
      }
    }
    if (
      collect &&
      key !== '*' &&
      scopes[meta.scope ?? 0]?.input !== 'speech' &&
      needsDigit(collect, Number(key))
    ) {
      error(
        'optout-key',
        `${cause}, and this answer may need it. Limit it with max, or ${mend}.`,
        collect.at,
      );
    }
  }
}
