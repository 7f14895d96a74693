import { json, Router } from 'express';
import { UserError } from '../../contracts/user-error.js';
import { didYouMean } from '../../language/suggest.js';
import { quoted } from '../../reports/values.js';
import { addToDnc, REAL, removeFromDnc } from '../../store/dnc.js';
import type { Runtime } from '../runtime.js';
import { NotFound } from './errors.js';
import type { DncAdded, DncAddition, DncRemoved } from './shapes.js';
import { isRecord } from './upload.js';

const FIELDS = ['phone', 'reason', 'country'];
const LONGEST = 500;

function additionIn(body: unknown): DncAddition {
  if (!isRecord(body) || body.phone === undefined)
    throw new UserError('Send JSON like { "phone": "+12025550123" }, with "Content-Type: application/json".');
  for (const [name, value] of Object.entries(body)) {
    if (!FIELDS.includes(name))
      throw new UserError(
        `An entry has no ${quoted(name)}. ${didYouMean(name, FIELDS, 'It has phone, reason and country.')}`,
      );
    if (typeof value !== 'string' || value.length > LONGEST || value.includes('\0'))
      throw new UserError(`"${name}" must be text of at most ${LONGEST} characters.`);
  }
  return { ...body, phone: String(body.phone) };
}

async function inE164(number: string, country?: string): Promise<string> {
  const { toE164 } = await import('../../campaigns/contacts/phones.js');
  try {
    return toE164(number, country);
  } catch (error) {
    throw error instanceof UserError ? new UserError(error.message.replace('--country', '"country"')) : error;
  }
}

/** Changes to the do-not-call list. */
export function dncRoutes({ store: { db }, logger }: Runtime): Router {
  return Router()
    .post('/dnc', json(), async (request, response) => {
      const { phone: number, reason, country } = additionIn(request.body);
      const phone = await inE164(number, country);
      const entry = { phone, carrier: REAL, reason: reason?.trim() || 'added by the operator', call: null };
      const added = (await addToDnc(db, [entry])) > 0;
      response.status(added ? 201 : 200).json({ phone, added } satisfies DncAdded);
    })
    .delete('/dnc/:phone', async ({ params, query }, response) => {
      // An opt-out lists whatever the carrier called the other party, which need not be a possible number.
      const phone = /^\+\d+$/.test(params.phone)
        ? params.phone
        : await inE164(params.phone, query.country?.toString());
      if (query.simulated !== undefined && query.simulated !== 'true' && query.simulated !== 'false')
        throw new UserError('simulated must be true or false.');
      const simulated = query.simulated === undefined ? undefined : query.simulated === 'true';
      if (!(await removeFromDnc(db, phone, simulated)))
        throw new NotFound(`${phone} is not on the do-not-call list.`);
      logger.info(
        {},
        `${phone} was taken off the do-not-call list${simulated ? ' of simulated calls' : ''}.`,
      );
      response.json({ phone, removed: true } satisfies DncRemoved);
    });
}
