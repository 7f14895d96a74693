import { expect, it } from 'vitest';
import { diagnosticsOf } from '../support/script.js';

const TO = 'transfer +12025550111';
const found = async (script, channels = 'phone, chat') =>
  (await diagnosticsOf(`[[@ channels: ${channels}]]\n${script}`)).filter(
    ({ id }) => id === 'written-dead-end',
  );

it.each([
  [`[[${TO}]]`, 'ends with no number'],
  ['[[queue desk Please hold.]] Goodbye.', 'this queue always fails'],
  ['[[conference weekly [[else Sorry.]] ]]', 'ends with no number'],
  ['[[pay receipt 5]]', 'this pay always fails'],
  [`[[media phone [[record note]] ]] [[${TO}]]`, 'ends with no number'],
  [`[[${TO}]] [[media phone [[ Phone 202-555-0100. ]] ]]`, 'ends with no number'],
  [`[[${TO} [[else [[sms Sorry.]] ]] ]]`, 'ends with no number'],
  [`[[detour desk]] Bye. [[exit]] [[section desk [[${TO}]] ]]`, 'ends with no number'],
  [
    `[[${TO} [[else The crew are all out.]] ]] [[record note]]`,
    '"all out" is said of someone who was never tried',
  ],
])('warns of %s', async (script, words) => {
  expect(await found(script)).toMatchObject([{ line: 2, message: expect.stringContaining(words) }]);
});

it.each([
  `[[media phone [[${TO}]] ]]`,
  `[[media chat [[ Bye. ]] [[else [[${TO}]] ]] ]]`,
  `[[media sms, chat [[exit]] ]] [[${TO}]]`,
  `[[if call.medium = "phone" [[${TO}]] ]]`,
  `[[${TO} [[else Phone us on [[say-as phone +12025550100]].]] ]]`,
  `[[${TO} [[else Use [[a https://example.org our form]].]] ]]`,
  `Our number is 202-555-0100. [[${TO}]]`,
  `[[detour desk]] [[record note]] [[exit]] [[section desk [[${TO}]] ]]`,
  '[[record note]] [[recording start]]',
])('lets %s pass', async (script) => {
  expect(await found(script)).toEqual([]);
});

it('says nothing of a flow that answers only the phone', async () => {
  expect(await found(`[[${TO} [[else They are busy.]] ]]`, 'phone')).toEqual([]);
});
