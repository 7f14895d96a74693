import type { Logger } from '../../contracts/logger.js';
import { isUndelivered, noteDelivery } from '../../store/deliveries.js';
import type { Store } from '../../store/store.js';
import { field, type SignedRequest } from '../request.js';

const CAUSES: Readonly<Record<number, string>> = {
  21610: 'The number has texted STOP.',
  30003: 'The phone is off or out of reach.',
  30004: 'The number blocks texts from you.',
  30005: 'The number is unknown.',
  30006: 'The number is a landline, or its network cannot be reached.',
  30007: 'A network filtered it as spam.',
  30032: 'Your toll-free number is not verified. Verify it in the Twilio console.',
  30034:
    'Your number is not registered for A2P 10DLC, which texts to the US need. Register it in the Twilio console.',
};

/** Why a text did not arrive, by Twilio's code. */
export const causeOf = (code: number | null): string | undefined =>
  code === null ? undefined : `${CAUSES[code] ?? 'Twilio could not deliver it.'} (${code})`;

/** Takes a text's status callback. */
export async function takeDelivery(
  { store, logger }: { store: Store; logger: Logger },
  { form, account }: SignedRequest,
  query: URLSearchParams,
): Promise<void> {
  const [sid, status, call] = [field(form, 'MessageSid'), field(form, 'MessageStatus'), query.get('call')];
  if (!sid || sid.length > 200 || !status || !/^[a-z_-]{1,30}$/.test(status) || !call || call.includes('\0'))
    return logger.warn(
      {},
      "A text's status was passed over, because it lacks its call, MessageSid or MessageStatus.",
    );
  const code = field(form, 'ErrorCode') ?? '';
  const error = /^[1-9]\d{0,6}$/.test(code) ? Number(code) : null;
  const isNews = await noteDelivery(store.db, { sid, call, carrier: account.name, status, error });
  if (isNews && isUndelivered(status))
    logger.warn({ call, message: sid }, `A text was not delivered. ${causeOf(error) ?? ''}`.trim());
}
