import type { RequestHandler } from 'express';
import type { Runtime } from './runtime.js';

export interface Operations {
  /** Answers `/metrics`. Mount it behind the admin guard. */
  readonly metrics: RequestHandler;
  close(): Promise<void>;
}

export const startOperations = (_runtime: Runtime): Operations => ({
  metrics: (_request, _response, next) => next(),
  close: async () => {},
});
