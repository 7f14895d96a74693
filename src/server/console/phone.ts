import type { WebSocket } from 'ws';
import { z } from 'zod';
import { messageOf } from '../../contracts/logger.js';
import { UserError } from '../../contracts/user-error.js';
import { DIAL_RESULTS } from '../../local-carrier/call.js';
import type { Core } from '../core.js';
import { dial } from './dial.js';
import type { Act, Objection, Progress } from './protocol.js';
import { Trial } from './trial.js';

/** The phone sends one act at a time, and perhaps a hang-up behind it. */
const MOST_PENDING = 8;
/** The carrier's events for one turn come within this many milliseconds of each other. */
const SETTLE = 200;

const acts: z.ZodType<Act> = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('call'),
    flow: z.string().max(255),
    from: z.string().max(100).optional(),
    clock: z.string().max(100).optional(),
    contact: z
      .record(z.string().max(100), z.string().max(1000, 'A field may have 1,000 characters.'))
      .optional(),
  }),
  z.object({ type: z.literal('say'), speech: z.string().max(2000, 'Say at most 2,000 characters.') }),
  z.object({
    type: z.literal('press'),
    keys: z.string().regex(/^[\d*#]{1,100}$/, 'Press 1 to 100 of the keys 0-9, * and #.'),
  }),
  z.object({ type: z.literal('silence') }),
  z.object({ type: z.literal('answer'), result: z.enum(DIAL_RESULTS), target: z.string().optional() }),
  z.object({ type: z.literal('hang-up') }),
]);

function readAct(text: string): Act {
  try {
    return acts.parse(JSON.parse(text));
  } catch (error) {
    throw new UserError(error instanceof z.ZodError ? error.issues[0]?.message : 'A message must be JSON.');
  }
}

/** Holds one trial call for as long as its socket lasts, so the call needs no sticky routing. */
export function answerPhone(core: Core, url: string, socket: WebSocket): void {
  let trial: Trial | undefined;
  let queue: Promise<unknown> = Promise.resolve();
  /** Hangs up without waiting for an act that is under way, which a slow request may hold for seconds. */
  const cutOff = new AbortController();
  let acting = false;
  let pending = 0;
  let settling: NodeJS.Timeout | undefined;

  async function take(act: Act): Promise<Progress> {
    if (trial && act.type !== 'call') return trial.take(act);
    if (trial || act.type !== 'call')
      throw new UserError('A socket carries one call, and begins with "call".');
    trial = new Trial(core, await dial(core, url, act, { onEvent: noticed, signal: cutOff.signal }));
    return trial.progress();
  }

  function object(error: unknown): Objection {
    if (error instanceof UserError) return { error: error.message };
    core.logger.error({ call: trial?.call.sid }, messageOf(error));
    return { error: 'The server failed. Its log has the cause.' };
  }

  function reply(work: () => Promise<Progress | undefined>): void {
    pending++;
    queue = queue
      .then(work)
      .catch(object)
      .then((result) => {
        pending--;
        if (result) socket.send(JSON.stringify(result));
      });
  }

  /** A call also moves with no act: a relay times its own silences, and an agent may take a queued caller. */
  function noticed(): void {
    clearTimeout(settling);
    settling = setTimeout(
      () => reply(async () => (trial?.hasNews ? trial.progress() : undefined)),
      SETTLE,
    ).unref();
  }

  function receive(text: string): void {
    const act = Promise.resolve(text).then(readAct);
    act.then(
      ({ type }) => type === 'hang-up' && acting && cutOff.abort(),
      () => {},
    );
    reply(async () => {
      const next = await act;
      acting = next.type !== 'hang-up';
      return take(next).finally(() => {
        acting = false;
      });
    });
  }

  socket.on('message', (data) => {
    if (pending >= MOST_PENDING) socket.close(1008, 'Wait for the reply to each act.');
    else receive(String(data));
  });
  socket.on('close', () => {
    if (acting) cutOff.abort();
    queue.then(() => trial?.call.hangUp()).catch(object);
  });
}
