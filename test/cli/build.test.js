import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { accessibilityFaults, hasChromium, openPage } from '../support/browser.js';
import { project, ROOT } from '../support/project.js';
import { startDesk } from '../support/records.js';
import { ADMIN_TOKEN } from '../support/server.js';

const ANNOUNCEMENT = join(ROOT, 'flows/announcement.ws');

describe('wordscript build', () => {
  it('writes several media of the announcement, translated', async () => {
    const { run, path } = project();
    const media = 'webpage,slides, email,message,transcript';
    const { code, stdout, stderr } = await run([
      'build',
      ANNOUNCEMENT,
      '--media',
      media,
      '--out',
      'o',
      '--language',
      'es',
    ]);
    expect([code, stderr]).toEqual([0, '']);
    const endings = readdirSync(path('o')).map((file) => file.replace('announcement.es.', ''));
    expect(endings.sort()).toEqual([
      'eml',
      'html',
      'slides.html',
      'transcript.html',
      'transcript.txt',
      'txt',
    ]);
    expect(stdout).toMatch(/4 SMS segments: \d+ characters in UCS-2/);
    expect(readFileSync(path('o/announcement.es.txt'), 'utf8')).toContain(
      'El 9 de marzo de 2027 no habrá agua',
    );
  });

  it('takes --var', async () => {
    const { run, path } = project({ 'a.ws': 'Hi [[$ contact.name]].' });
    await run(['build', 'a.ws', '--media', 'message', '--var', 'contact.name=Ada']);
    expect(readFileSync(path('build/a.txt'), 'utf8')).toBe('Hi Ada.');
  });

  it('writes a file that two media share once, and refuses it when they differ', async () => {
    const { run, path } = project({
      'flows/a.ws': 'Hi.',
      'flows/plugins/twins.mjs': `export default { manifest: { name: 'Twins' }, install({ register }) {
        register.mediaExport('same', () => [{ path: 'a.txt', content: new TextEncoder().encode('Hi.') }]);
        register.mediaExport('other', () => [{ path: 'a.txt', content: 'Bye.' }]);
      } };`,
    });
    const refused = await run(['build', 'a', '--media', 'message,other']);
    expect([refused.code, existsSync(path('build'))]).toEqual([1, false]);
    expect(refused.stderr).toContain('write a.txt differently');
    const { code, stdout } = await run(['build', 'a', '--media', 'message,same']);
    expect([code, stdout.match(/a\.txt/g)]).toEqual([0, ['a.txt']]);
  });

  it.each([
    [['--media', 'webpage,slids'], 'There is no medium "slids" to build. Did you mean "slides"?'],
    [['--media', 'webpage', '--language', '../x'], '"../x" is not a language.'],
    [['--media', 'webpage', '--out', '.'], "a.html is one of the script's own files."],
    [['--media', 'webpage', '--out', 'a.html'], 'a.html is a file, not a folder.'],
  ])('writes nothing for %j', async (args, message) => {
    const { run, path } = project({ 'a.ws': '[[@ layout: a.html]] Hi.', 'a.html': '{{content}}' });
    const { code, stderr } = await run(['build', 'a.ws', ...args]);
    expect([code, stderr.trim().split('\n')]).toEqual([1, [expect.stringContaining(message)]]);
    expect([existsSync(path('build')), readFileSync(path('a.html'), 'utf8')]).toEqual([false, '{{content}}']);
  });
});

it('wordscript transcript prints a stored call', async () => {
  const { talk, url } = await startDesk();
  await talk('c', [{ speech: 'sales' }]);
  const env = { WORDSCRIPT_URL: url, WORDSCRIPT_ADMIN_TOKEN: ADMIN_TOKEN };
  expect((await project().run(['transcript', 'c'], { env })).stdout).toMatch(/> sales\n.*Thanks\./s);
  const { run, path } = project({ 'a.ws': 'Hi.' });
  expect((await run(['transcript', 'c', '--out', 'a.ws'], { env })).stderr).toContain('would be lost');
  expect(readFileSync(path('a.ws'), 'utf8')).toBe('Hi.');
  await run(['transcript', 'c', '--out', 'a.ws', '--force'], { env });
  expect(readFileSync(path('a.ws'), 'utf8')).toContain('> sales');
});

describe.skipIf(!hasChromium)('in Chromium', () => {
  it.each(['light', 'dark'])(
    'the pages are accessible and offline in %s, and choices lead to answers',
    async (colorScheme) => {
      const { run, path } = project();
      await run(['build', ANNOUNCEMENT, '--media', 'webpage,slides,transcript']);
      const page = await openPage({ colorScheme });
      for (const ending of ['transcript.html', 'slides.html', 'html']) {
        await page.goto(pathToFileURL(path(`build/announcement.${ending}`)).href);
        if (ending === 'slides.html') await page.waitForSelector('.reveal.ready');
        expect(await accessibilityFaults(page)).toEqual([]);
      }
      await page.getByRole('link', { name: 'Yes' }).click();
      expect(await page.locator(':target').textContent()).toContain('bottled water');
      expect(page.faults).toEqual([]);
    },
  );

  it('slides turn by key and by link, and hold the narration', async () => {
    const script = `[[h 1 Top]] [[prompt Where? [[response far [[go far]] ]] ]]
      [[h 2 Near]] [[sub nine [[ IX ]] ]] [[section far [[h 2 Far away]] End.]]`;
    const { run, path } = project({ 'a.ws': script });
    await run(['build', 'a.ws', '--media', 'slides']);
    const page = await openPage();
    await page.goto(pathToFileURL(path('build/a.slides.html')).href);
    await page.waitForSelector('.reveal.ready');
    expect(await page.locator('.slides > section').count()).toBe(3);
    await page.getByRole('link', { name: 'Far' }).click();
    await page.waitForSelector('.present h2:text("Far away")');
    await page.keyboard.press('ArrowLeft');
    await page.waitForSelector('.present h2:text("Near")');
    expect(await page.evaluate(() => globalThis.Reveal.getSlideNotes())).toContain('nine');
    expect(page.faults).toEqual([]);
  });
});
