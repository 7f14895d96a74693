import { Counter, collectDefaultMetrics, Gauge, type Histogram, Registry } from 'prom-client';
import type { Exchange } from '../calls/exchange.js';
import type { Load } from '../calls/load.js';
import type { Outages } from '../calls/outages.js';
import type { Dialer } from '../campaigns/dialer/dialer.js';
import type { Logger } from '../contracts/logger.js';
import { TurnLatency } from './latency.js';
import type { OpenCalls } from './open-calls.js';
import type { WatchedLogger } from './watched-logger.js';

const MEDIA = ['phone', 'robocall', 'sms', 'chat'];

interface MetricParts {
  readonly exchange: Exchange;
  readonly dialer: Dialer;
  readonly open: OpenCalls;
  readonly logger: Logger;
  readonly load: Load;
  readonly outages: Outages;
}

export function createMetrics({ exchange, dialer, open, logger, load, outages }: MetricParts): Registry {
  const registry = new Registry();
  const counter = (name: string, help: string, ...labelNames: string[]): Counter =>
    new Counter({ name: `wordscript_${name}_total`, help, labelNames, registers: [registry] });

  const latency = new TurnLatency();
  registry.registerMetric(latency as unknown as Histogram);
  const errors = counter(
    'errors',
    'Errors that were logged, tasks that failed, and calls that failed.',
    'kind',
  );
  // A rate cannot see the first error of a series that did not exist before it.
  for (const kind of ['server', 'task', 'call']) errors.inc({ kind }, 0);
  (logger as Partial<WatchedLogger>).errorWatchers?.add(() => errors.inc({ kind: 'server' }));
  exchange.watchers.add(({ medium }, { events }, _number, began) => {
    latency.observe(medium, Date.now() - began);
    for (const event of events) {
      if (event.type === 'result' && event.result === 'failed') errors.inc({ kind: 'task' });
      else if (event.type === 'end' && event.reason === 'failed') errors.inc({ kind: 'call' });
    }
  });

  const dials = counter('dials', 'Calls that campaigns asked a carrier for.', 'carrier', 'result');
  for (const carrier of ['twilio', 'local']) dials.inc({ carrier, result: 'placed' }, 0);
  dialer.watchers.add((carrier, result) => dials.inc({ carrier, result }));

  new Counter({
    name: 'wordscript_turned_away_total',
    help: 'Calls that got a busy signal, an apology or the fallback number.',
    labelNames: ['cause'],
    registers: [registry],
    collect() {
      this.reset();
      for (const [cause, count] of Object.entries(load.turnedAway)) this.inc({ cause }, count);
    },
  });

  new Gauge({
    name: 'wordscript_degraded',
    help: '1 while this process is overloaded, or cannot write to the database.',
    labelNames: ['cause'],
    registers: [registry],
    collect() {
      this.set({ cause: 'overload' }, Number(load.overloaded));
      this.set({ cause: 'database' }, Number(outages.down));
    },
  });

  new Gauge({
    name: 'wordscript_live_calls',
    help: 'Conversations in progress, in all the processes that share the store.',
    labelNames: ['medium'],
    registers: [registry],
    async collect() {
      const counts = new Map(MEDIA.map((medium) => [medium, 0]));
      // The other metrics matter most when the database is down.
      const calls = await outages.withRetry(() => open.list()).catch(() => undefined);
      this.reset();
      if (!calls) return;
      for (const { medium } of calls) counts.set(medium, (counts.get(medium) ?? 0) + 1);
      for (const [medium, count] of counts) this.set({ medium }, count);
    },
  });
  return registry;
}

/** Memory, processor time and event loop delay. They keep a timer and an observer running, so add them on demand. */
export function addProcessMetrics(register: Registry): void {
  if (!register.getSingleMetric('process_cpu_seconds_total')) collectDefaultMetrics({ register });
}
