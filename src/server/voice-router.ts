import type { Router } from 'express';
import type { Engine } from '../conversation/engine.js';
import { createWordscriptEngine } from '../project/engine.js';
import { loadEnv } from '../project/env.js';
import { projectOptions } from '../project/options.js';

export interface VoiceRouterOptions {
  /** By default, one with the config file's options and the flows folder's plugins. */
  readonly engine?: Engine;
  /** The folder of scripts. The default is `flows`. */
  readonly flows?: string;
  /** In place of `PUBLIC_URL`: your application's address, without the path that the router is mounted at. */
  readonly publicUrl?: string;
  /** In place of `TWILIO_AUTH_TOKEN`. */
  readonly authToken?: string;
  /** In place of `DATABASE_URL`. */
  readonly databaseUrl?: string;
  /** Whether changed scripts are loaded again. The default is true. */
  readonly watch?: boolean;
}

export type VoiceRouter = Router & {
  /** Finishes the turns in progress, and closes the store. */
  close(): Promise<void>;
};

/** The carrier's routes, to mount in your own Express application. */
export async function voiceRouter(options: VoiceRouterOptions = {}): Promise<VoiceRouter> {
  const { flows = 'flows', publicUrl, authToken, databaseUrl, watch } = options;
  // A program that only compiles and converses never loads the server.
  const [{ Router }, { readSettings }, { openRuntime }] = await Promise.all([
    import('express'),
    import('../project/settings.js'),
    import('./runtime.js'),
  ]);
  loadEnv();
  const { env } = process;
  const settings = readSettings({
    ...env,
    // The application listens, not the router.
    PORT: undefined,
    PUBLIC_URL: publicUrl ?? env.PUBLIC_URL,
    TWILIO_AUTH_TOKEN: authToken ?? env.TWILIO_AUTH_TOKEN,
    DATABASE_URL: databaseUrl ?? env.DATABASE_URL,
  });
  const engine = options.engine ?? createWordscriptEngine(await projectOptions(flows));
  const runtime = await openRuntime(engine, flows, settings, watch);
  const router = Router().use(runtime.webhooks).use('/carrier', runtime.accounts.carrier.rest);
  return Object.assign(router, { close: runtime.close });
}
