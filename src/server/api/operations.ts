import { json, Router } from 'express';
import { UserError } from '../../contracts/user-error.js';
import type { Runtime } from '../runtime.js';

export function operationRoutes(runtime: Runtime): Router {
  // The number is in the body, since proxies log URLs.
  return Router().post('/erase', json(), async (request, response) => {
    const { phone, country, ...others } = Object(request.body) as Record<string, unknown>;
    if (typeof phone !== 'string' || typeof (country ?? '') !== 'string' || Object.keys(others).length)
      throw new UserError(
        'Send JSON like { "phone": "+12025550123" }, with "Content-Type: application/json". It may also have a "country", like "US".',
      );
    const [{ toE164 }, { erase }] = await Promise.all([
      import('../../campaigns/contacts/phones.js'),
      import('../../operations/erase.js'),
    ]);
    const erased = await erase(runtime, toE164(phone, country?.toString()));
    runtime.logger.info(erased, 'A number was erased.');
    response.json(erased);
  });
}
