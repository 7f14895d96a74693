import { pipeline } from 'node:stream/promises';
import { json, type Request, Router } from 'express';
import { control } from '../../campaigns/control.js';
import type { Result } from '../../campaigns/results.js';
import { decisionsOf, findCampaign, listCampaigns, statusOf } from '../../campaigns/status.js';
import { UserError } from '../../contracts/user-error.js';
import { isSimulated } from '../../store/carriers.js';
import type { Runtime } from '../runtime.js';
import { startCall, startCampaign } from './launch.js';

function whole({ query }: Request, name: string, usual: number, most: number): number {
  const value = Number(query[name] ?? usual);
  if (Number.isInteger(value) && value >= 0 && value <= most) return value;
  throw new UserError(`${name} must be a whole number from 0 to ${most}.`);
}

async function* asJson(simulated: boolean, pages: AsyncIterable<Result[]>): AsyncGenerator<string> {
  let comma = '';
  yield `{"simulated":${simulated},"contacts":[`;
  for await (const page of pages) {
    yield comma + page.map((result) => `\n${JSON.stringify(result)}`).join(',');
    comma = ',';
  }
  yield '\n]}\n';
}

export function campaignRoutes(runtime: Runtime): Router {
  const { store, seal, campaigns } = runtime;
  const { db } = store;
  const router = Router();
  const status = async (id: string) => statusOf(db, await findCampaign(db, id));
  const list = json({ limit: '10mb' });

  router.post('/calls', json(), (request, response) => startCall(runtime, request, response));
  router.post('/campaigns', list, (request, response) => startCampaign(runtime, request, response));
  // These read lists, which takes libraries that a server with no campaign never needs.
  const planning = () => import('./dry-run.js');
  const changing = () => import('./contacts.js');
  router.post('/campaigns/plan', list, async (request, response) =>
    (await planning()).dryRun(runtime, request, response),
  );
  router.post('/campaigns/:id/plan', list, async (request, response) =>
    (await planning()).dryRun(runtime, request, response, request.params.id),
  );
  router.post('/campaigns/:id/contacts', list, async (request, response) => {
    response.json(await (await changing()).addList(runtime, request.params.id, request));
  });
  router.delete('/campaigns/:id/contacts', async (request, response) => {
    response.json(await (await changing()).withdrawContacts(runtime, request.params.id, undefined, request));
  });
  router.delete('/campaigns/:id/contacts/:contact', async (request, response) => {
    const { id, contact } = request.params;
    response.json(await (await changing()).withdrawContacts(runtime, id, contact, request));
  });
  router.get('/campaigns/:id/contacts', async (request, response) => {
    const { status, search } = request.query;
    const campaign = await findCampaign(db, request.params.id);
    const { contactPage } = await import('../../campaigns/results.js');
    const page = {
      after: whole(request, 'after', 0, Number.MAX_SAFE_INTEGER),
      limit: whole(request, 'limit', 100, 1000),
    };
    response.json(
      await contactPage(store, seal, campaign, {
        ...page,
        status: status?.toString(),
        search: search?.toString(),
      }),
    );
  });
  router.get('/campaigns', async (request, response) => {
    const before = request.query.before?.toString();
    response.json({ campaigns: await listCampaigns(db, whole(request, 'limit', 50, 200), before) });
  });
  router.get('/campaigns/:id', async ({ params }, response) => void response.json(await status(params.id)));
  for (const verb of ['pause', 'resume', 'cancel'] as const) {
    router.post(`/campaigns/:id/${verb}`, async ({ params }, response) => {
      await control(campaigns.dialer, params.id, verb);
      response.json(await status(params.id));
    });
  }
  router.get('/campaigns/:id/decisions', async (request, response) => {
    const after = whole(request, 'after', 0, Number.MAX_SAFE_INTEGER);
    response.json({
      decisions: await decisionsOf(db, request.params.id, whole(request, 'limit', 1000, 1000), after),
    });
  });
  router.get('/campaigns/:id/export', async ({ params, query: { format = 'csv', bom } }, response) => {
    if (format !== 'csv' && format !== 'json') throw new UserError('format must be csv or json.');
    const campaign = await findCampaign(db, params.id);
    const { resultsCsv, resultsOf } = await import('../../campaigns/results.js');
    response.attachment(`${campaign.id}.${format}`);
    await pipeline(
      format === 'csv'
        ? resultsCsv(db, seal, campaign, bom !== 'false')
        : asJson(isSimulated(campaign.carrier), resultsOf(db, seal, campaign)),
      response,
    );
  });
  return router;
}
