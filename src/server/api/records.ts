import { Router } from 'express';
import { UserError } from '../../contracts/user-error.js';
import { registryOf } from '../../conversation/engine.js';
import { languageOf } from '../../conversation/machine/world.js';
import { didYouMean } from '../../language/suggest.js';
import { readCall } from '../../reports/call.js';
import { readAsked } from '../../reports/period.js';
import { reportOf } from '../../reports/report.js';
import { termsOf } from '../../reports/terms.js';
import { transcriptOf } from '../../reports/transcript.js';
import { quoted } from '../../reports/values.js';
import { lastVersion } from '../../store/versions.js';
import { causeOf } from '../../twilio/sms/delivery.js';
import { testOf } from '../call-as-test.js';
import type { Runtime } from '../runtime.js';
import { dncRoutes } from './dnc.js';
import { NotFound } from './errors.js';
import { listRoutes, searchOf } from './lists.js';
import { recordingRoutes } from './recordings.js';

export function recordRoutes(runtime: Runtime): Router {
  const { store, flows, counter } = runtime;
  return Router()
    .use(listRoutes(store), dncRoutes(runtime), recordingRoutes(runtime))
    .get('/calls/:id', async ({ params: { id }, query: { format = 'json' } }, response) => {
      const call = !id.includes('\0') && (await readCall(store, id));
      if (!call) throw new NotFound(`There is no call ${quoted(id)}.`);
      if (format === 'json') {
        const texts = call.texts.map((text) => ({ ...text, reason: causeOf(text.error) }));
        return void response.json({ ...call, texts });
      }
      const name = String(format).toLowerCase();
      const formats = registryOf(runtime.engine).transcript;
      const write = formats.get(name);
      const stored = !write && name === 'test' && (await store.call(id));
      const state = stored && (await runtime.exchange.read(stored));
      if (state) return void response.type('text').send(await testOf(runtime, state));
      if (!write) {
        const known = [...new Set(['json', ...formats.keys(), 'test'])].join(', ');
        throw new UserError(`There is no transcript format ${quoted(name)}. The formats are: ${known}.`);
      }
      const language = languageOf(flows.get(call.flow)?.flow.definition.meta.scopes[0] ?? {});
      const text = await write(transcriptOf(call, language));
      // It holds a caller's words, and a plugin's format may not have escaped them.
      response.set('content-security-policy', "default-src 'none'; style-src 'unsafe-inline'");
      response.type(name === 'html' ? name : 'text').send(text);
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
