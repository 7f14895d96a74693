import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/project.js';
import { ACCOUNT, CALLER, newSid, post, startServer, testDatabase } from '../support/server.js';

test('a booking goes on from the store alone, with a new server for every turn', async () => {
  const env = { DATABASE_URL: await testDatabase() };
  const call = { CallSid: newSid(), AccountSid: ACCOUNT.accountSid, From: CALLER, To: '+12025550100' };
  let path = '/voice/clinic';
  for (const [speech, heard] of [
    [undefined, 'How can I help?'],
    ['do you have anything free for a cleaning', 'date of birth'],
    ['one moment', 'Take your time.'],
    ['September 27th 1978', '1978'],
    ['no, September 28th 1979', '1979'],
    ['no, 1980', 'September 28, 1980'],
    ['yes', 'last name'],
    ['go back', 'date of birth'],
    ['27 9 1979', '1979'],
    ['yes', 'last name'],
    ['Sample', 'Which time suits you?'],
    ['Tuesday', 'Which one do you mean?'],
    ['the last one', '2:30'],
    ['no, make it Friday', 'Friday'],
    ['yes', 'booked for Friday'],
  ]) {
    const { url } = await startServer({}, { env, folder: join(ROOT, 'flows') });
    const { xml, next } = await post(url + path, { ...call, ...(speech && { SpeechResult: speech }) });
    expect(xml, speech).toContain(heard);
    expect(xml, speech).not.toContain('Sorry');
    path = next.replace(/^http:\/\/[^/]+|#.*/g, '');
  }
});
