import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import wavefile from 'wavefile';
import { accessibilityFaults, hasChromium, openPage } from '../../support/browser.js';
import { project } from '../../support/project.js';
import { shipped } from '../../support/site.js';

const HELPDESK = shipped('helpdesk.ws', 'helpdesk.es.po', 'accounts.csv');

async function built(files, args = []) {
  const { run, path, dir } = project(files);
  const result = await run(['build', path(Object.keys(files)[0]), '--media', 'interactive', ...args]);
  expect(result.code, result.stderr).toBe(0);
  const file = path(result.stdout.split('\n')[0]);
  return { ...result, dir, url: pathToFileURL(file).href, html: readFileSync(file, 'utf8') };
}

async function opened(files, { args, before } = {}) {
  const page = await openPage();
  if (before) await page.addInitScript(before);
  await page.goto((await built(files, args)).url);
  return Object.assign(page, {
    says: (text) =>
      expect.poll(() => page.locator('.flow').last().textContent(), { timeout: 10_000 }).toMatch(text),
    choose: (name) => page.getByRole('button', { name, exact: true }).click(),
    async reply(text) {
      await page.locator('input').fill(text);
      await page.keyboard.press('Enter');
    },
  });
}

it('warns of its data, and holds no address of a step, no folder and no library that it does not need', async () => {
  const { stdout, html, dir } = await built({
    'flows/a.ws':
      '[[import rows.csv]] [[request r https://example.org/?key=hush]] [[transfer +12025550111]] Bye.',
    'flows/rows.csv': 'name\nAda',
  });
  expect(stdout).toContain('Warning: the page holds all of the imported data (rows)');
  expect(stdout).toContain('run their else: request, transfer');
  for (const text of ['hush', '2025550111', dir, 'wordscript luxon"]={', 'unknown-target'])
    expect(html.includes(text), text).toBe(false);
  expect(html.length).toBeLessThan(280_000);
});

describe.skipIf(!hasChromium)('from a file: URL', { timeout: 60_000 }, () => {
  it('takes buttons and typing, runs the else of a text, and starts again', async () => {
    const page = await opened(HELPDESK);
    await page.choose('billing');
    await page.says('account number');
    await page.reply('one oh four two three three');
    await page.choose('yes');
    await page.says('You owe $42.50');
    for (const colorScheme of ['light', 'dark']) {
      await page.emulateMedia({ colorScheme });
      expect(await accessibilityFaults(page)).toEqual([]);
    }
    await page.reply('sure');
    await page.says("I couldn't send the text");
    await page.choose('no');
    await page.says('Goodbye.');
    expect(await page.locator('form').isVisible()).toBe(false);
    await page.choose('Start again');
    await page.says('Thanks for calling');
    expect(page.faults).toEqual([]);
  });

  it('holds what word forms and names by sound need, in a flow that collects nothing', async () => {
    const page = await opened({
      'flows/a.ws': `[[@ language: es-MX]] [[import staff.csv]] [[prompt ¿Qué desea? [[response reservar [[ Bien. ]] ]] [[response no]] ]]
        [[prompt ¿Con quién? [[choose who in staff [[label [[$ who.name]] ]] Con [[$ who.name]]. ]] ]]`,
      'flows/staff.csv': 'name\nStephen\nMaria',
    });
    await page.reply('reservas');
    await page.says('Bien.');
    await page.reply('Steven');
    await page.says(/Stephen[.?]/);
    expect(page.faults).toEqual([]);
  });

  it('begins in the language that it was built in', async () => {
    const page = await opened(HELPDESK, { args: ['--language', 'es-MX'] });
    await page.says('Gracias');
    expect(await page.getByRole('button', { name: 'Enviar' }).count()).toBe(1);
  });

  it('reads dates, phone numbers and patterns, hides a secret, and sends no request', async () => {
    const page = await opened({
      'flows/a.ws': `[[prompt When? [[collect day date]] ]] On [[$ day]].
        [[prompt Number? [[collect phone phone]] ]] [[if phone matches "^.1202" [[ Washington. ]] ]]
        [[prompt PIN? [[@ secret]] [[collect pin digits]] ]] Got [[$ pin]].
        [[request r https://example.org/ [[else No server.]] ]]`,
    });
    await page.reply('the third of March 2031');
    await page.says('On 2031-03-03');
    await page.reply('202 555 0142');
    await page.says('Washington.');
    expect(await page.locator('input').getAttribute('type')).toBe('password');
    await page.reply('8675');
    await page.says('No server.');
    expect(await page.locator('#player').innerHTML()).not.toContain('8675');
    expect(page.faults).toEqual([]);
  });

  it('keeps script text, data and answers as text', async () => {
    const markup = '<!--<script></script><img src=x>{{content}}';
    const page = await opened(
      {
        'flows/a.ws': `[[@ title: ${markup}]] [[import d.json]] ${markup} [[$ d.x]] [[$ given]]
          [[prompt Say. [[collect said text]] ]] You said [[$ said]] [[@ expects: given]]`,
        'flows/d.json': JSON.stringify({ x: markup }),
      },
      { args: ['--var', `given=${markup}`] },
    );
    await page.says(`${markup} ${markup} ${markup}`);
    await page.reply(markup);
    await page.says(`You said ${markup}`);
    expect([await page.locator('h1').textContent(), await page.locator('img').count()]).toEqual([markup, 0]);
  });

  it('listens, then reads the reply aloud with its clip in place', async () => {
    const wav = new wavefile.WaveFile();
    wav.fromScratch(1, 8000, '16', new Int16Array(800));
    // A test machine has neither a microphone nor voices.
    function before() {
      globalThis.sounded = [];
      globalThis.SpeechRecognition = class {
        start() {
          setTimeout(() => this.onresult({ results: [[{ transcript: 'yes please' }]] }));
        }
        abort() {}
      };
      globalThis.SpeechSynthesisUtterance = class {
        constructor(text) {
          this.text = text;
        }
      };
      speechSynthesis.getVoices = () => [{ lang: 'en-US', localService: true }];
      speechSynthesis.speak = ({ text, onend }) => onend(sounded.push(text));
      addEventListener('ended', ({ target }) => sounded.push(target.duration), true);
    }
    const page = await opened(
      {
        'flows/a.ws':
          '[[prompt Ready? [[response yes\n Pay [[say-as money 2]]. [[play ding.wav A bell.]] Bye.]] ]]',
        'flows/ding.wav': wav.toBuffer(),
      },
      { before },
    );
    await page.choose('Speak');
    await page.says('A bell.');
    await expect
      .poll(() => page.evaluate('sounded'), { timeout: 10_000 })
      .toEqual(['Pay 2 dollars.', 0.1, 'Bye.']);
  });

  it('offers no microphone where the browser has no recognition', async () => {
    const before = 'globalThis.SpeechRecognition = globalThis.webkitSpeechRecognition = undefined';
    const page = await opened(shipped('hello.ws'), { before });
    await page.says('joke');
    expect(await page.getByRole('button', { name: 'Speak' }).count()).toBe(0);
  });
});

it.skipIf(!hasChromium)(
  'says what files held when it was built',
  async () => {
    const page = await opened({
      'flows/a.ws': '[[file n n.txt]] [[files all *.txt]] [[$ file.N]] [[each f in files.all [[$ f.name]] ]]',
      'flows/n.txt': '</script> Shut.',
    });
    await page.says('</script> Shut. n');
  },
  60_000,
);
