import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { ROOT } from '../support/project.js';
import { registryWith } from '../support/workspace.js';

const read = (...path) => readFileSync(join(ROOT, ...path), 'utf8');
const [{ scopeName, path }] = JSON.parse(read('editors/vscode/package.json')).contributes.grammars;

await oniguruma.loadWASM(
  readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')),
);
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => JSON.parse(read('editors/vscode', path)),
}).loadGrammar(scopeName);

/** Each token but the brackets as `text:scope`, and whether the text ends outside every element. */
function coloured(text) {
  let state = textmate.INITIAL;
  const found = text.split('\n').flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => [
      line.slice(startIndex, endIndex).trim(),
      scopes.at(-1),
    ]);
  });
  const shown = found.filter(([text, scope]) => text && !scope.startsWith('punctuation'));
  return {
    tokens: shown.map(([text, scope]) => `${text}:${scope.split('.')[0]}`),
    closed: state.depth === 1,
  };
}

test.each([
  ['Hi [[$ a.b]].', 'Hi:text|$:entity|a.b:variable|.:text'],
  ['[[@ title: The Mill]]', '@:entity|title:entity|::text|The Mill:string'],
  [
    '[[# a\n[[go b]] c]] d',
    '[[#:comment|a:comment|[[:comment|go b:comment|]]:comment|c:comment|]]:comment|d:text',
  ],
  ['[[response 1, yes [[GO end]] ]]', 'response:entity|1, yes:string|GO:keyword|end:entity'],
  ['[[response yes\n  Good.\n]]', 'response:entity|yes:string|Good.:text'],
  [
    '[[if not_a > 2 or "x" [[ if ]] ]]',
    'if:keyword|not_a:variable|>:keyword|2:constant|or:keyword|"x":string|if:text',
  ],
  ['[[b,i gone]] [[goal x]]', 'b,i:entity|gone:text|goal:entity|x:text'],
  ['\\[\\[a [1] ]]', '\\[:constant|\\[:constant|a [1]:text|]]:invalid'],
])('colours %j', (text, expected) => {
  const { tokens, closed } = coloured(text);
  expect(tokens.join('|')).toBe(expected);
  expect(closed).toBe(true);
});

test('knows every standard tag as one, and follows the shipped flows to their ends', () => {
  for (const tag of [...registryWith().tag.keys()].filter(Boolean))
    expect(coloured(`[[${tag} x]]`).tokens[0], tag).toMatch(/:(entity|keyword|comment)$/);
  for (const name of readdirSync(join(ROOT, 'flows')).filter((file) => file.endsWith('.ws'))) {
    const { tokens, closed } = coloured(read('flows', name));
    expect([closed, tokens.filter((token) => token.endsWith(':invalid'))], name).toEqual([true, []]);
  }
});
