import { describe, expect, it, onTestFinished } from 'vitest';
import { createCarrier } from '../../src/local-carrier/carrier.js';
import { client } from '../campaigns/campaign.js';
import { freshDatabase, hasPostgres } from '../support/postgres.js';
import { project } from '../support/project.js';
import { ACCOUNT, ADMIN_TOKEN } from '../support/server.js';

const FLOWS = {
  'flows/pin.ws': `[[@ channels: phone, sms]]
[[prompt PIN? [[collect pin digits [[@ secret: true]] ]] ]]
[[prompt Sure? [[response yes [[ Done. ]] ]] ]]`,
};

it('starts with a new secret after a reset that loses nothing, when the generated one has gone', async () => {
  const files = project(FLOWS);
  expect((await files.run(['store', 'reset-secret'])).stderr).toContain('There is no database');
  await (await files.serve()).stop();
  files.write('.wordscript/secret', 'another');
  await expect(files.serve()).rejects.toThrow(/The secret in \S+ is not the one.*store reset-secret/s);
  expect((await files.run(['store', 'reset-secret'])).stdout).toContain('Nothing was lost.');
  await files.serve();
});

for (const [name, present, database] of [
  ['SQLite', true, () => 'file:calls.db'],
  ['PostgreSQL', await hasPostgres(), freshDatabase],
]) {
  describe.runIf(present)(`on ${name}`, () => {
    it('refuses another secret, and a reset gives up only what the old one sealed', async () => {
      const files = project(FLOWS);
      const old = {
        DATABASE_URL: await database(),
        TWILIO_AUTH_TOKEN: ACCOUNT.authToken,
        WORDSCRIPT_ADMIN_TOKEN: ADMIN_TOKEN,
        WORDSCRIPT_SECRET: 'old',
      };
      const { url, port, stop } = await files.serve(old);
      const carrier = createCarrier(ACCOUNT);
      onTestFinished(() => carrier.close());
      const ring = () => carrier.call({ url: `${url}/voice/pin` });
      const text = async (body) => JSON.stringify(await carrier.text({ url: `${url}/sms/pin`, body }));
      const [sealed, plain] = [await ring(), await ring()];
      await sealed.press('4711#');
      await text('Hello');
      expect(await text('4711')).toContain('Sure?');
      const statuses = async () => (await client(url).api('GET', '/reports/pin')).body.statuses;
      expect(await statuses()).toEqual([{ status: 'in-progress', count: 3 }]);
      await stop('SIGKILL');

      const env = { ...old, WORDSCRIPT_SECRET: 'new', PORT: port };
      const reset = (...flags) => files.run(['store', 'reset-secret', ...flags], { env });
      expect(await reset()).toMatchObject({ code: 1, stderr: expect.stringMatching(/of 2 calls.*--yes/s) });
      await expect(files.serve(env)).rejects.toThrow('WORDSCRIPT_SECRET is not the one');
      expect((await reset('--yes')).stdout).toContain('2 calls were discarded');

      const server = await files.serve(env);
      await plain.press('1234#');
      expect(plain.heard).toBe('Sure?');
      await sealed.say('yes');
      expect(sealed.waiting).toBe('ended');
      expect(await text('yes')).toContain('PIN?');
      const { body } = await client(url).api('GET', `/calls/${sealed.sid}`);
      expect([body.status, body.transcript.length]).toEqual(['failed', 2]);
      expect(await statuses()).toContainEqual({ status: 'failed', count: 2 });
      expect(server.output).not.toContain('decrypted');
    }, 60_000);
  });
}
