import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { hasChromium } from '../support/browser.js';
import { startServer } from '../support/server.js';
import { eventually, flawsOf, follow, panel, press, textsOf, visit } from './operator.js';

const DESK = `Welcome.

[[prompt How can I help?
  [[response 1, billing [[ You owe nothing. ]] ]]
  [[response 2, repairs [[ A crew is on its way. ]] ]]
]]

[[section ending Goodbye.]]
`;

async function openEditor(text = DESK) {
  const server = await startServer({ 'desk.ws': text }, { edit: true });
  const page = await visit(server, '');
  const editor = page.getByRole('textbox', { name: /^Text of / });
  const onDisk = () => readFileSync(server.files.path('flows/desk.ws'), 'utf8');
  const shows = (words) => panel(page, 'Script').getByText(words).first().waitFor();
  async function retypeFirstLine(words) {
    await editor.press('Control+Home');
    await editor.press('Shift+End');
    await page.keyboard.type(words);
  }
  return { ...server, page, editor, onDisk, shows, retypeFirstLine };
}

describe.skipIf(!hasChromium)('editing in the console', { timeout: 120_000 }, () => {
  it('takes a newcomer from a new greeting to an answer that is taught and understood', async () => {
    const { page, onDisk, shows, retypeFirstLine } = await openEditor();
    const hear = (words) => page.getByRole('log').getByText(words).last().waitFor();
    async function callAndSay(words) {
      await press(page, 'Call');
      await hear('Good morning from the mill.');
      await page.getByPlaceholder('Type words or keys').fill(words);
      await page.keyboard.press('Enter');
    }
    await retypeFirstLine('Good morning from the mill.');
    await press(page, 'Save');
    await shows(/^Saved$/);
    await callAndSay('Water is coming through my ceiling');
    await hear(/Sorry/);
    await press(page, 'Hang up');

    await follow(page, 'Reports');
    await press(page, 'Show trial calls');
    await press(page, 'Teach “water is coming through my ceiling”');
    await page.getByLabel('repairs', { exact: true }).check();
    const changing = page.getByRole('list', { name: 'Answers that would change' }).getByRole('listitem');
    await eventually(() => textsOf(changing)).toEqual([
      'water is coming through my ceiling not understood → repairs',
    ]);
    expect(await flawsOf(page)).toEqual([]);
    expect(onDisk()).not.toContain('ceiling');
    await press(page, 'Add the example');
    await page.getByText('Taught as repairs').waitFor();

    await follow(page, 'Phone');
    await shows('water is coming through my ceiling');
    await callAndSay('Water is coming through my ceiling');
    await hear('A crew is on its way.');
  });

  it('colours, checks and completes as one types, and starts a new flow', async () => {
    const { page, editor, onDisk, shows } = await openEditor();
    const colourOf = (words) =>
      editor.getByText(words, { exact: true }).evaluate((node) => getComputedStyle(node).color);
    expect(await colourOf('[[prompt')).not.toBe(await colourOf('Welcome.'));
    await editor.press('Control+Home');
    await editor.press('End');
    await page.keyboard.type('   [[go end');
    await shows('No section or location is named "end"');
    await page.getByRole('option', { name: /^ending/ }).click();
    await shows('Line 3');
    expect(await flawsOf(page)).toEqual([]);
    await press(page, 'Format');
    await eventually(() => editor.innerText()).toMatch(/^Welcome. \[\[go ending\]\]\n/);
    expect(onDisk()).toBe(DESK);
    await page.keyboard.press('Control+s');
    await eventually(onDisk).toContain('Welcome. [[go ending]]\n');

    await press(page, 'New flow');
    await page.getByLabel('Name').fill('Desk');
    await press(page, 'Create');
    await page.getByText('There is already a flow "desk"').waitFor();
    await page.getByLabel('Name').fill('annex');
    await press(page, 'Create');
    await shows('Hello, and thanks for calling.');
    expect(page.url()).toContain('flow=annex');
  });

  it('loses neither unsaved text nor a change on disk', async () => {
    const { page, files, onDisk, shows, retypeFirstLine } = await openEditor();
    files.write('flows/desk.ws', DESK.replace('Goodbye', 'Bye'));
    await shows('Bye.');
    await retypeFirstLine('Hello.');
    await page.reload();
    await shows('Not saved');
    files.write('flows/desk.ws', DESK.replace('Goodbye', 'Farewell'));
    await shows('has changed on disk');
    await page.keyboard.press('Control+s');
    await press(page, 'Merge');
    expect(onDisk()).toContain('Welcome.');
    await press(page, 'Save');
    await eventually(onDisk).toBe(DESK.replace('Goodbye', 'Farewell').replace('Welcome', 'Hello'));

    await retypeFirstLine('Mine.');
    files.write('flows/desk.ws', DESK.replace('Welcome', 'Theirs'));
    await press(page, 'Merge');
    for (const words of ['Mine.', 'Theirs.', 'Keep one.']) await shows(words);
    await press(page, 'Discard');
    await press(page, 'Discard them');
    await page.reload();
    await shows('Theirs.');
    expect(await page.getByText('Mine.').count()).toBe(0);
  });
});
