import type { RequestHandler } from 'express';
import { messageOf } from '../contracts/logger.js';
import { addProcessMetrics, createMetrics } from '../operations/metrics.js';
import type { Runtime } from './runtime.js';

export interface Operations {
  /** Answers `/metrics`. Mount it behind the admin guard. */
  readonly metrics: RequestHandler;
  close(): Promise<void>;
}

function logCalls({ exchange, logger }: Runtime): void {
  exchange.watchers.add(({ id: call, flow, medium, direction, from, to }, { events }, turn) => {
    if (turn === 1) logger.debug({ call, flow, medium, direction, from, to }, 'The call started.');
    const end = events.find((event) => event.type === 'end');
    if (end) logger.debug({ call, flow, reason: end.reason, outcome: end.outcome, turn }, 'The call ended.');
  });
}

export function startOperations(runtime: Runtime): Operations {
  const { exchange, campaigns, upkeep, logger, load, outages } = runtime;
  const registry = createMetrics({
    exchange,
    dialer: campaigns.dialer,
    open: upkeep.open,
    logger,
    load,
    outages,
  });
  if (logger.isLevelEnabled?.('debug') !== false) logCalls(runtime);
  return {
    async metrics(_request, response) {
      addProcessMetrics(registry);
      try {
        const text = await registry.metrics();
        response.set('content-type', registry.contentType).end(text);
      } catch (error) {
        logger.error({}, `The metrics cannot be read: ${messageOf(error)}`);
        response.status(500).type('text').send('The server failed. Its log has the cause.\n');
      }
    },
    close: async () => registry.clear(),
  };
}
