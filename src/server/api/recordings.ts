import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { ReadableStream } from 'node:stream/web';
import { Router } from 'express';
import { Refusal } from '../../http/respond.js';
import { readCall } from '../../reports/call.js';
import { fetchRecording, recordingIdIn } from '../../twilio/recording-audio.js';
import type { Runtime } from '../runtime.js';
import { NotFound } from './errors.js';

const PASSED_ON = ['content-type', 'content-range', 'accept-ranges'];

/** Plays a call's recordings, so that an operator needs no login at the carrier. Nothing is kept here. */
export function recordingRoutes({ store, accounts }: Runtime): Router {
  return Router().get(
    '/calls/:id/recordings/:recording',
    async ({ params: { id, recording }, headers }, response) => {
      const call = id.includes('\0') ? undefined : await readCall(store, id);
      const own =
        call &&
        [...call.recordings, ...call.callRecordings].some(({ url }) => recordingIdIn(url) === recording);
      if (!own) throw new NotFound('There is no such recording of that call.');
      const carrier = (await store.call(id))?.carrier;
      const account = accounts.all.find(({ name }) => name === carrier);
      try {
        if (!account)
          throw new Refusal(502, 'This server has no account with the carrier that holds the recording.');
        const audio = await fetchRecording(account, recording, headers.range);
        response.status(audio.status);
        for (const [name, value] of audio.headers)
          if (PASSED_ON.includes(name)) response.setHeader(name, value);
        if (!audio.headers.has('content-encoding') && audio.headers.has('content-length'))
          response.setHeader('content-length', audio.headers.get('content-length') ?? 0);
        // A listener who skips or leaves cuts the stream, which is no fault.
        await pipeline(Readable.fromWeb(audio.body as ReadableStream), response).catch(() => {});
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        response.status(error.status).json({ error: error.message });
      }
    },
  );
}
