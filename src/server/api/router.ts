import { Router } from 'express';
import type { Runtime } from '../runtime.js';
import { campaignRoutes } from './campaigns.js';
import { editorRoutes } from './editor.js';
import { jsonErrors } from './errors.js';
import { operationRoutes } from './operations.js';
import { recordRoutes } from './records.js';
import { workbenchRoutes } from './workbench.js';

/** Everything under `/api`. Mount it behind the admin guard. */
export function apiRouter(runtime: Runtime, editable: boolean): Router {
  return Router()
    .use(campaignRoutes(runtime), recordRoutes(runtime), workbenchRoutes(runtime), operationRoutes(runtime))
    .use(editorRoutes(runtime, editable))
    .use(
      (request, response) =>
        void response
          .status(404)
          .json({ error: `The API has no ${request.method} ${request.baseUrl}${request.path}.` }),
    )
    .use(jsonErrors(runtime.logger));
}
