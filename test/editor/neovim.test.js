import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { sectionOf } from '../support/manual.js';
import { needs, onPath } from '../support/needs.js';
import { CLI, cleanEnv, project } from '../support/project.js';

const SESSION = `
local seen = {}
local function faults()
  return vim.tbl_map(function(each) return (each.lnum + 1) .. ' ' .. each.code end, vim.diagnostic.get(0))
end
local function ask(method, line, column, more)
  vim.api.nvim_win_set_cursor(0, { line, column })
  local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(0, 'utf-16'), more or {})
  local _, reply = next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 30000))
  return reply.result or (reply.error or reply.err or {}).message
end
local function pluck(list, key) return vim.tbl_map(function(each) return each[key] end, list) end

vim.cmd('edit flows/main.ws')
vim.wait(40000, function() return #faults() > 0 end)
seen.opened = faults()
vim.api.nvim_buf_set_lines(0, 2, 3, true, { '[[go   ending]]' })
vim.wait(20000, function() return #faults() == 0 end)
seen.mended = faults()
seen.completion = pluck(ask('completion', 3, 7), 'label')
seen.hover = ask('hover', 1, 3).contents.value
seen.definition = ask('definition', 2, 12)[1].uri:match('[^/]*$')
seen.references = #ask('references', 3, 8, { context = { includeDeclaration = true } })
seen.outline = pluck(ask('documentSymbol', 1, 0), 'name')
seen.folds = ask('foldingRange', 1, 0)
seen.refusal = ask('rename', 3, 8, { newName = 'two words' })
vim.lsp.util.apply_workspace_edit(ask('rename', 3, 8, { newName = 'bye' }), 'utf-16')
-- Neovim tells of the change in the other file a moment later, and until then this one has an error.
local edits
vim.wait(20000, function()
  edits = ask('formatting', 1, 0, { options = { tabSize = 2, insertSpaces = true } })
  return #edits > 0
end)
vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), 'utf-16')
vim.cmd('silent wall')
io.stdout:write(vim.fn.json_encode(seen))
`;

test.runIf(needs('Neovim', onPath('nvim')))(
  "serves Neovim, set up as the manual says, with the project's plugin",
  async () => {
    const [, setup] = /```lua\n(.*?)```/s.exec(sectionOf('docs/reference/editors.md', 'Neovim'));
    const home = project({
      'init.lua': setup,
      'session.lua': SESSION,
      'package.json': '{}',
      'flows/main.ws':
        '[[aside Café 😀]]\r\n[[include _more]]\r\n[[go endng]]\r\n[[section ending\r\nGoodbye.]]\r\n',
      'flows/_more.ws': '😀 [[a ending Skip]]\n',
      'flows/plugins/aside.mjs': `console.log('noise');
      export default { manifest: { name: 'Aside' }, install: ({ register }) => register.tag('aside', { description: 'A remark.' }) };`,
    });
    mkdirSync(home.path('node_modules/.bin'), { recursive: true });
    symlinkSync(CLI, home.path('node_modules/.bin/wordscript'));
    const env = cleanEnv({
      HOME: home.dir,
      XDG_CACHE_HOME: home.dir,
      XDG_STATE_HOME: home.dir,
      npm_config_offline: 'true',
    });
    const args = [
      '--headless',
      '-n',
      '-i',
      'NONE',
      '-u',
      'init.lua',
      '-c',
      'luafile session.lua',
      '-c',
      'qall!',
    ];
    const { stdout, stderr } = await promisify(execFile)('nvim', args, {
      cwd: home.dir,
      env,
      timeout: 55_000,
    });

    expect(stdout, stderr).toMatch(/^\{/);
    expect(JSON.parse(stdout)).toEqual({
      opened: ['3 unknown-target'],
      mended: [],
      completion: ['ending'],
      hover: expect.stringContaining('A remark.'),
      definition: '_more.ws',
      references: 3,
      outline: ['ending'],
      folds: [{ startLine: 3, endLine: 4 }],
      refusal: expect.stringContaining('cannot be the name'),
    });
    expect(readFileSync(home.path('flows/main.ws'), 'utf8')).toBe(
      '[[aside Café 😀]]\r\n[[include _more]]\r\n[[go bye]]\r\n[[section bye\r\n  Goodbye.\r\n]]\r\n',
    );
    expect(readFileSync(home.path('flows/_more.ws'), 'utf8')).toBe('😀 [[a bye Skip]]\n');
  },
);
