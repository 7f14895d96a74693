import type { EndReason } from './call.js';
import type { Conferences } from './conferences.js';
import { readDocument, VERBS } from './document.js';
import { Fault } from './fault.js';
import { shown } from './http.js';
import { progress } from './identifiers.js';
import type { Line } from './line.js';
import type { Queues } from './queues.js';
import { CALLER_HUNG_UP, type Jump, type Scene, type Setting } from './verb.js';
import type { Webhook } from './webhook.js';

const APOLOGY = 'We are sorry, an application error has occurred. Goodbye.';

/** What the calls of one carrier share. */
export interface Exchange {
  queues: Queues;
  conferences: Conferences;
  maxRedirects: number;
  closed: boolean;
}

/** Where a call's webhooks are. */
export interface Route {
  voice: Webhook;
  fallback?: Webhook;
  status?: Webhook;
}

async function visit(
  line: Line,
  exchange: Exchange,
  webhook: Webhook,
  setting: Setting,
): Promise<Jump | undefined> {
  if (exchange.closed) return CALLER_HUNG_UP;
  if (line.fetches++ > exchange.maxRedirects) {
    const cause = `More than ${exchange.maxRedirects} redirects in a row never waited for the caller`;
    throw new Fault(11215, `${cause}; the last was to ${shown(webhook.url)}.`);
  }
  const reply = await line.fetch(webhook);
  if (!reply) return CALLER_HUNG_UP;
  const scene: Scene = {
    line,
    queues: exchange.queues,
    conferences: exchange.conferences,
    url: reply.url,
    visit: (next, where, on = line) => visit(on, exchange, next, where),
    async perform(tags) {
      for (const tag of tags) {
        // A Pause or Redirect before anything else lets the phone ring on.
        if (!['Reject', 'Pause', 'Redirect'].includes(tag.name)) line.status = 'in-progress';
        const jump = await VERBS[setting][tag.name]?.run(tag, scene);
        if (jump) return jump;
      }
      return undefined;
    },
  };
  return scene.perform(readDocument(reply, setting, line));
}

async function follow(line: Line, exchange: Exchange, route: Route): Promise<EndReason> {
  let webhook = route.voice;
  // A fallback that fails before the caller has had a turn is not tried again.
  let fellBackAt = -1;
  for (;;) {
    try {
      const jump = await visit(line, exchange, webhook, 'call');
      if (jump?.type !== 'fetch') return jump?.type === 'end' ? jump.reason : 'completed';
      webhook = jump.webhook;
    } catch (error) {
      const { code } = line.report(error);
      if (!route.fallback || fellBackAt === line.waits) break;
      fellBackAt = line.waits;
      line.fetches = 0;
      webhook = {
        ...route.fallback,
        params: { ...route.fallback.params, ErrorCode: String(code), ErrorUrl: shown(webhook.url) },
      };
    }
  }
  line.emit({ type: 'say', text: APOLOGY, voice: 'woman', language: 'en-US' });
  return 'error';
}

/** Runs a call from its first webhook to its status callback. */
export async function conduct(line: Line, exchange: Exchange, route: Route): Promise<void> {
  const reason = await follow(line, exchange, route).finally(() =>
    Promise.all([...line.forks].map((fork) => fork.stop())),
  );
  const answered = line.status !== 'ringing';
  line.status = reason === 'busy' ? 'busy' : reason === 'rejected' ? 'no-answer' : 'completed';
  if (route.status) line.owed.push({ ...route.status, params: progress(0, line.seconds) });
  const report = (): Promise<void> => line.settle().then(() => line.transcribe());
  // The application is busy, and the caller has gone. It must learn of a call before it learns of its end.
  if (line.unheard) (answered ? report() : line.unheard.then(report)).catch(() => {});
  else await report();
  line.emit({ type: 'end', reason });
}
