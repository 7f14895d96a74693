import type { Server } from 'node:http';
import type { Router } from 'express';
import type { Engine } from '../conversation/engine.js';
import { refuseUpgrade } from '../http/endpoint.js';
import type { Incoming } from '../http/respond.js';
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
  /** Takes the sockets of relay calls, audio and chat on your server. `path` is where the router is mounted. */
  upgrade(server: Server, path?: string): void;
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
  const runtime = await openRuntime(engine, flows, settings, { watch, reproducible: !options.engine });
  const router = Router().use(runtime.endpoints.handle).use('/carrier', runtime.accounts.carrier.rest);
  const upgrade: VoiceRouter['upgrade'] = (server, path = '') => {
    const baseUrl = path.replace(/\/$/, '');
    server.on('upgrade', (request: Incoming, socket, head) => {
      const { url = '' } = request;
      const pass = (): void => {
        request.url = url;
        // With no other listener, nothing would ever answer.
        if (server.listenerCount('upgrade') === 1) refuseUpgrade(socket, 404);
      };
      if (!url.startsWith(`${baseUrl}/`)) return pass();
      Object.assign(request, { baseUrl, originalUrl: url, url: url.slice(baseUrl.length) });
      runtime.endpoints.upgrade(request, socket, head, pass);
    });
  };
  return Object.assign(router, { upgrade, close: runtime.close });
}
