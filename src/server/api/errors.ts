import type { ErrorRequestHandler } from 'express';
import { Conflict, NoSuchCampaign } from '../../campaigns/status.js';
import { type Logger, messageOf } from '../../contracts/logger.js';
import { UserError } from '../../contracts/user-error.js';
import { ScriptError } from '../../language/diagnostic.js';

/** A request past a limit. */
export class TooLarge extends UserError {}

/** A request for something that is not there. */
export class NotFound extends UserError {}

function explain(error: unknown): { status: number; error: string } | undefined {
  const message = messageOf(error);
  if (error instanceof NoSuchCampaign || error instanceof NotFound) return { status: 404, error: message };
  if (error instanceof Conflict) return { status: 409, error: message };
  if (error instanceof TooLarge) return { status: 413, error: message };
  if (error instanceof UserError || error instanceof ScriptError) return { status: 400, error: message };
  // Express and its body parser give their own errors a status.
  const { status = 500, limit } = Object(error) as { status?: number; limit?: number };
  if (status === 413)
    return { status, error: `A JSON body may have at most ${limit} bytes. Send a longer list as a file.` };
  return status >= 400 && status < 500
    ? { status, error: `The request cannot be read: ${message}` }
    : undefined;
}

/** Answers every failure under `/api` as `{ "error": cause }`. */
export function jsonErrors(logger: Logger): ErrorRequestHandler {
  return (error, request, response, _next) => {
    if (response.destroyed) return;
    const known = explain(error);
    if (!known) logger.error({ url: request.originalUrl, err: error }, messageOf(error));
    if (response.headersSent) return void response.destroy();
    response
      .status(known?.status ?? 500)
      .type('json')
      .json({ error: known?.error ?? 'The server failed. Its log has the cause.' });
  };
}
