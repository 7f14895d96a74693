import { expect, test, vi } from 'vitest';
import { diagnosticsOf, heard } from '../support/script.js';
import { newSid, post, startServer } from '../support/server.js';

const ON = '[[@ plugin: lexicon]]';
const said = async ({ url }) =>
  (await post(`${url}/voice/main`, { CallSid: newSid() })).xml.replaceAll("'", '"');

test('a call says whole terms as the file has them, and follows a change to it', async () => {
  const server = await startServer({
    'main.ws': `${ON} US or us, in St. Ives, not Stives. [[include parts/more]]`,
    'parts/_more.ws': 'A Tomato from [[sub the States [[ US ]] ]].',
    'lexicon.yaml': 'US: you <ess>\nSt: street\nSt. Ives: Saint Ives\ntomato: /təˈmɑːtəʊ/',
  });
  const xml = await said(server);
  expect(xml).toContain(
    '<sub alias="you &lt;ess&gt;">US</sub> or us, in <sub alias="Saint Ives">St. Ives</sub>, not Stives.',
  );
  expect(xml).toMatch(/ph="təˈmɑːtəʊ">Tomato<\/phoneme> from <sub alias="the States">US<\/sub>\./);

  server.files.write('flows/lexicon.yaml', 'US: America');
  await vi.waitFor(async () => expect(await said(server)).toContain('<sub alias="America">'), 15_000);
}, 20_000);

test('the written words and their translations stay as they are', async () => {
  const files = {
    'main.ws': `${ON} [[@ lexicon: words.csv]] Ask [[b the NHS now]].\n\n[[language es]] Ask [[b the NHS now]].`,
    'words.csv': 'written,spoken\nNHS,N H S\n',
    'main.es.po': 'msgid "Ask <strong>the NHS now</strong>."\nmsgstr "Pregunte al NHS."\n',
  };
  expect(await diagnosticsOf(files)).toEqual([]);
  expect(await heard(files)).toEqual(['Ask the NHS now. Pregunte al NHS.']);
});

test.each([
  [{}, 'missing-file', /lexicon\.yaml/],
  [{ 'lexicon.yaml': 'NHS: [a]\n' }, 'bad-data', /how "NHS" is spoken/],
  [{ 'lexicon.yaml': 'US: you ess\nNHS:\n' }, 'bad-data', /how "NHS" is spoken/],
  [{ 'lexicon.yaml': 'NHS: [a\n' }, 'bad-data', /./],
])('a lexicon of %j is refused once', async (files, id, message) => {
  const found = await diagnosticsOf({ 'main.ws': `${ON} [[include a]]`, '_a.ws': 'Hi.', ...files });
  expect(found).toMatchObject([{ id, message: expect.stringMatching(message) }]);
});
