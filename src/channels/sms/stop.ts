import type { Definition } from '../../contracts/definition.js';
import { destinationOf } from '../../conversation/destination.js';
import { MESSAGES } from '../../conversation/speech/messages.js';
import { normalize } from '../../conversation/understanding/normalize.js';
import { stopRequestIn } from '../../conversation/understanding/stop-text.js';
import type { TextParts } from '../text-parts.js';
import { placeOf, type Text } from './thread.js';

const REASON = 'texted STOP';

/** A single word such as "baja" is an answer in a flow that offers it, in any of its languages. */
function isOffered({ states, meta }: Definition, body: string): boolean {
  const word = normalize(body);
  if (word.includes(' ')) return false;
  const own = Object.values(states).flatMap(({ meta: { wait } }) =>
    wait?.kind === 'prompt' ? wait.options.flatMap(({ phrases }) => phrases) : [],
  );
  const translated = Object.values(meta.catalogues).flatMap((catalogue) => Object.values(catalogue));
  return [...own, ...translated.flatMap((text) => text.split(','))].some((each) => normalize(each) === word);
}

/** The confirmation for a text that asks us to stop in its own words, in the language of those words. */
export function confirmationFor({ flows }: TextParts, { flow, body }: Text): string | undefined {
  const language = stopRequestIn(body);
  const definition = flows.get(flow)?.flow.definition;
  return language && !(definition && isOffered(definition, body))
    ? MESSAGES[language]?.unsubscribed
    : undefined;
}

/** Lists the sender and ends their conversation. It counts whatever has become of the flow or the database. */
export function takeStop(parts: TextParts, text: Text): Promise<void> {
  const { exchange, outages, store } = parts;
  const { carrier, from, to } = text;
  const listed = exchange.optOuts.add({ id: null, carrier, direction: 'inbound', from, to }, REASON);
  return outages.retryOrDefer(async () => {
    await listed;
    const { call } = await placeOf(parts, { ...text, stops: true });
    if (!call) return;
    await store.db
      .updateTable('dnc')
      .set({ call })
      .where((row) => row.and({ phone: destinationOf(from)?.address ?? '', carrier, reason: REASON }))
      .where('call', 'is', null)
      .execute();
    await exchange.hangUp({ id: call, carrier });
  });
}
