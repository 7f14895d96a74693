import { askedBy, inputsOf, samplesOf } from '../../contracts/answer-type.js';
import type { Collect } from '../../contracts/definition.js';
import type { CheckContext, Registered } from '../../contracts/plugin.js';
import { DEFAULT_OPT_OUT_KEY, OPT_OUT } from '../../conversation/outbound.js';

/** Whether a keyed answer could hold a digit. A one-digit range that leaves it out cannot. */
function needsDigit(collect: Collect, digit: number, types: Registered['type']): boolean {
  const type = types.get(collect.type);
  const asked = askedBy(collect, 'en-US');
  const inputs = samplesOf(type, asked).flatMap((sample) => inputsOf(type, sample, asked));
  // A type whose samples cannot be keyed is meant to be spoken.
  if (inputs.length && !inputs.some(({ keys }) => keys)) return false;
  const [least, most] = [Number(collect.min ?? 0), Number(collect.max ?? Infinity)];
  return !(most <= 9) || (digit >= least && digit <= most);
}

/** The opt-out key must mean nothing else, anywhere in the call. */
export function checkOptOutKey({ definition, error }: CheckContext, types: Registered['type']): void {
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
      needsDigit(collect, Number(key), types)
    ) {
      error(
        'optout-key',
        `${cause}, and this answer may need it. Limit it with max, or ${mend}.`,
        collect.at,
      );
    }
  }
}
