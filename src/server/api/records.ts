import { Router } from 'express';
import { didYouMean } from '../../language/suggest.js';
import { readCall } from '../../records/call.js';
import { readAsked } from '../../records/period.js';
import { reportOf } from '../../records/report.js';
import { termsOf } from '../../records/terms.js';
import { quoted } from '../../records/values.js';
import { lastVersion } from '../../store/versions.js';
import type { Runtime } from '../runtime.js';
import { dncRoutes } from './dnc.js';
import { NotFound } from './errors.js';
import { listRoutes, searchOf } from './lists.js';

export function recordRoutes(runtime: Runtime): Router {
  const { store, flows, counter } = runtime;
  return Router()
    .use(listRoutes(store), dncRoutes(runtime))
    .get('/calls/:id', async ({ params: { id } }, response) => {
      const call = !id.includes('\0') && (await readCall(store, id));
      if (!call) throw new NotFound(`There is no call ${quoted(id)}.`);
      response.json(call);
    })
    .get('/reports/:flow', async (request, response) => {
      const { flow } = request.params;
      const asked = readAsked(termsOf(searchOf(request)));
      // A flow whose script is gone still has its calls.
      if (!flows.has(flow) && (flow.includes('\0') || !(await lastVersion(store, flow))))
        throw new NotFound(`There is no flow ${quoted(flow)}. ${didYouMean(flow, flows.names)}`.trim());
      await counter.settle();
      response.json(await reportOf(store, flow, asked));
    });
}
