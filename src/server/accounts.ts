import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type Carrier, createCarrier } from '../local-carrier/carrier.js';
import { localCredentials } from '../project/keys.js';
import type { Settings } from '../project/settings.js';
import { type Account, createAccount, twilioAccount } from '../twilio/account.js';

const LOCAL_NUMBER = '+12025550100';

export interface Accounts {
  /** Twilio first, when there are credentials for it; and always the local carrier, for trials. */
  readonly all: readonly Account[];
  readonly carrier: Carrier;
  close(): Promise<void>;
}

export function openAccounts(settings: Settings): Accounts {
  const credentials = localCredentials(settings);
  const carrier = createCarrier({ ...credentials, numbers: [LOCAL_NUMBER] });
  let server: Server | undefined;
  const apiUrl = async (): Promise<string> => {
    server = createServer(carrier.rest).listen(0, '127.0.0.1').unref();
    await once(server, 'listening');
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  };
  const twilio = twilioAccount(settings);
  return {
    all: [
      ...(twilio ? [twilio] : []),
      createAccount('local', { ...credentials, from: LOCAL_NUMBER, apiUrl }),
    ],
    carrier,
    async close() {
      await carrier.close();
      server?.close().closeAllConnections();
    },
  };
}
