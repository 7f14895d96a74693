import { text } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { dialing, people } from '../campaigns/campaign.js';
import { startServer } from '../support/server.js';
import { ring } from '../support/sockets.js';
import { until } from './trouble.js';

const RETRIES = /#rc=2&rp=ct,(rt,)?5xx/;
const webhooksIn = (xml) => xml.replaceAll('&amp;', '&').match(/http:[^"<]+/g) ?? [];

it('asks for retries in every webhook that TwiML names', async () => {
  const flows = {
    'ask.ws': '[[prompt Go? [[response 1]] ]]',
    'record.ws': '[[record message]]',
    'transfer.ws': '[[transfer +12025550111]]',
    'queue.ws': '[[queue support]]',
    'relay.ws': '[[@ transport: relay]] [[prompt Go? [[response 1]] ]]',
    'long.ws': `[[@ channels: phone, sms]] ${'This goes on and on, at great length.\n\n'.repeat(1000)}`,
  };
  const server = await startServer(flows);
  const replies = await Promise.all(Object.keys(flows).map((file) => ring(server, file.slice(0, -3))));
  replies.push(await replies[0].hook(`${server.url}/sms/long`, { MessageSid: 'SM1', Body: 'hello' }));
  for (const { xml } of replies) {
    expect(webhooksIn(xml), xml).not.toEqual([]);
    for (const url of webhooksIn(xml)) expect(url).toMatch(RETRIES);
  }
});

it('asks for retries in the webhooks of a call that is dialed', async () => {
  let form;
  const { start } = await dialing({
    intercept: async (request, response) => {
      form ??= new URLSearchParams(await text(request));
      response.writeHead(429).end('{}');
    },
  });
  await start(people(1));
  await until(() => expect(form).toBeDefined());
  for (const name of ['Url', 'StatusCallback']) expect(form.get(name)).toMatch(RETRIES);
});
