// At the confirmation of a response, or of a form with a chosen item, an answer may name another.

import type { PromptWait } from '../../contracts/definition.js';
import type { Variables } from '../../contracts/turn.js';
import { pickedBy } from '../choosing/answer.js';
import { settledOffer } from '../choosing/offer.js';
import { Hearing } from '../hearing.js';
import type { Snapshot } from '../machine/memory.js';
import type { World } from '../machine/world.js';
import type { Runnable } from '../runnable.js';

/** The item that some words pick in place of the confirmed one; `unclear` when they want something else. */
export async function otherChoice(
  flow: Runnable,
  world: World,
  snapshot: Snapshot,
  words: string,
): Promise<Variables | 'unclear' | undefined> {
  const { memory } = snapshot;
  const { fields = [], options: [yes] = [], earlier } = flow.meta(snapshot.state).wait as PromptWait;
  for (const state of words ? fields : []) {
    const { options, collect } = flow.meta(state).wait as PromptWait;
    const hearing = new Hearing(flow, world, { ...snapshot, state }, { speech: words });
    const offer = await settledOffer(flow, world, hearing.snapshot);
    if (offer) {
      const { name } = offer.choose;
      const picked = pickedBy(offer, hearing, { kind: 'nomatch' });
      const items = picked?.event.items?.map((index) => offer.list.items[index]) ?? [];
      if (
        !items.length ||
        items.some((item) => JSON.stringify(item) === JSON.stringify(memory.variables[name]))
      )
        continue;
      return picked?.label === undefined || offer.list.secret ? 'unclear' : { [name]: items[0] };
    }
    if (collect || earlier !== undefined) continue;
    const understood = (await flow.reader(state, memory.language))({ speech: words }, hearing.setting);
    const other = understood.kind === 'option' ? options[understood.index] : undefined;
    // A confirmation's yes has the place of the response that it is about.
    const differs = other && !other.keyword && JSON.stringify(other.at) !== JSON.stringify(yes?.at);
    if (differs && !other.phrases.some((phrase) => /^(?:yes|no|s[ií]|oui|non|ja|nein)$/i.test(phrase)))
      return 'unclear';
  }
  return undefined;
}
