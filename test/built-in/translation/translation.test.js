import { expect, test } from 'vitest';
import { project } from '../../support/project.js';
import { talk } from '../../support/talk.js';

const SCRIPT = `[[set n = 3]] [[language es-MX]] You owe [[say-as money [[$ n]] ]].

Call soon.

[[prompt Which? [[response billing, my bill [[@ confirm: true]] ]] ]]`;
const OWE = 'msgid "You owe {n}."\nmsgstr "Debe {n}, señor."\n\n';
const REST =
  'msgid "Which?"\nmsgstr "¿Cuál?"\n\nmsgctxt "answer"\nmsgid "billing, my bill"\nmsgstr "factura, recibo"\n\n';
const SOON = 'msgid "Call soon."\nmsgstr "Llame pronto."\n';
const WHOLE = OWE + REST + SOON;
const inSpanish = (po, answers = []) => talk(SCRIPT, answers, { files: { 'main.es.po': po } });

test.each([
  ['UTF-8', WHOLE],
  ['a BOM and CRLF', `\ufeff${WHOLE.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${WHOLE}`, 'utf16le')],
  [
    'Windows-1252',
    Buffer.from(`msgid ""\nmsgstr "Content-Type: text/plain; charset=CP1252\\n"\n\n${WHOLE}`, 'latin1'),
  ],
])('a catalogue saved with %s translates speech, answers and built-in messages', async (_name, po) => {
  const { said, last, warnings } = await inSpanish(po, ['mi recibo']);
  expect(warnings).toEqual([]);
  expect(said[0]).toMatch(/^Debe USD\s3.00, señor. Llame pronto. ¿Cuál\?$/);
  expect(said[1]).toContain('Tengo factura. ¿Es correcto?');
  expect(last.prompt.language).toBe('es-MX');
});

test.each([
  ['missing', '', 'missing-translation'],
  ['fuzzy', `#, fuzzy\n${SOON}`, 'stale-translation'],
  ['given a placeholder too many', SOON.replace('pronto', '{when}'), 'stale-translation'],
  ['stale', SOON.replace('soon', 'later'), 'stale-translation'],
])('an entry that is %s warns, and the original is said in its own voice', async (_name, entry, id) => {
  const { last, warnings } = await inSpanish(OWE + REST + entry);
  expect(warnings.map((warning) => warning.id)).toContain(id);
  expect(last.text).toContain('Call soon.');
  expect(last.cues.map(({ voice }) => voice.language)).toEqual(['es-MX', 'en-US', 'es-MX']);
});

test("back in the script's language, a foreign passage keeps its own voice", async () => {
  const { last } = await talk(
    '[[language fr-FR]] [[language en-US]] Hello. [[ [[@ language: es-MX]] Hola. ]]',
  );
  expect(last.cues.map(({ voice }) => voice.language)).toEqual(['en-US', 'es-MX']);
});

test("an export over the catalogue loses none of a translator's work", async () => {
  const po = `${OWE}#, fuzzy\n${SOON}\nmsgid "Gone."\nmsgstr "Ido."\n`;
  const { run } = project({ 'main.ws': SCRIPT, 'main.es.po': po });
  const { stdout } = await run(['export', 'main.ws', '--format', 'po', '--language', 'es']);
  for (const kept of [OWE, `#, fuzzy\n${SOON}`, 'msgstr "Ido."', 'msgid "Which?"\nmsgstr ""'])
    expect(stdout).toContain(kept);
});
