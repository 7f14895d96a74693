import { describe, expect, it } from 'vitest';
import { failuresOf, flowOf } from '../../script-tests/flow.js';
import { project } from '../../support/project.js';
import { faults } from '../../support/script.js';
import { talk } from '../../support/talk.js';

const SCRIPT = `[[prompt How many? [[collect count number]] ]]
[[outcome counted]] Bye.
[[finally
  [[request log https://example.org/[[$ call.outcome]] [[else [[exit]] ]] ]]
  [[if count [[sms You said [[$ count]].]] ]]
]]`;

describe('finally, in memory', () => {
  const note = '[[finally [[set seen [[$ call.outcome]] after [[$ call.seconds]] ]] ]]';
  it.each([
    ['Bye.', [], 'completed after 0'],
    ['[[prompt Go? [[response 1]] ]] [[outcome went]]', ['1'], 'went after 5'],
    ['[[prompt Go? [[response 1]] ]]', [{ hangup: true }], 'hung-up after 5'],
    [
      '[[section a [[prompt Go? [[response 1]] ]] ]] [[detour a]]',
      ['1', { hangup: true }],
      'hung-up after 10',
    ],
    ['[[set n = 0]] [[! a]] [[set n = n + 1]] [[if n > 0 [[go a]] ]]', [], 'failed after 0'],
  ])('runs after %s', async (script, answers, seen) => {
    let time = 0;
    const { last } = await talk(`${script} ${note}`, answers, { now: () => (time += 5000) });
    expect([last.done, last.variables.seen]).toEqual([true, seen]);
    expect(last.events.filter(({ type }) => type === 'end')).toHaveLength(1);
  });

  it('is played by conversation tests', async () => {
    const tests = `Test: ends\nSay: 3\nHear: Bye.\nRequest log: done\nTexted: You said 3.\nSms: done\nEnd\n
Test: leaves\nHang up\nRequest log: failed\nEnd\n
Test: says nothing of it\nSay: 3\nEnd\nTexted: You said 3.`;
    expect(await failuresOf(await flowOf(SCRIPT), tests)).toEqual([]);
  });

  it('is covered by generated tests, and shown by the graph and the terminal', async () => {
    const { run } = project({ 'flows/a.ws': SCRIPT, 'flows/b.ws': 'Bye. [[finally [[sms Thanks.]] ]]' });
    const generated = await run(['test', '--generate', 'flows/a.ws']);
    const [tested, graph, played] = await Promise.all([
      run(['test', 'flows/a.ws']),
      run(['graph', 'flows/a.ws']),
      run(['run', 'flows/b.ws']),
    ]);
    expect([generated.code, tested.code, tested.stdout]).toEqual([0, 0, expect.stringContaining('100%')]);
    expect(graph.stdout).toContain('finally');
    expect(played.stdout).toMatch(/Bye\.\n\(sms: Thanks\.\)\n\(the call has ended\)/);
  }, 60_000);
});

describe('check', () => {
  it.each([
    [SCRIPT, []],
    ['[[finally\n[[prompt Go? [[response 1]] ]] ]]', ['2:1 waits-unheard']],
    ['[[finally\n[[transfer +12025550100]] ]]', ['2:1 waits-unheard']],
    ['[[! top]]\n[[record m]] [[finally [[go top]] ]]', ['2:1 waits-unheard']],
    ['[[exit]] [[section s\n[[queue q]] ]] [[finally [[detour s]] ]]', ['2:1 waits-unheard']],
    ['[[finally\nGoodbye. ]]', ['2:1 said-unheard']],
    ['[[section s Noted. [[set a = 1]] ]] [[finally [[detour s]] ]]', []],
    ['It took\n[[$ call.seconds]].', ['2:5 maybe-unset']],
    ['[[section s\n[[finally]] ]]', ['2:1 misplaced-child']],
    ['[[finally]]\n[[finally]]', ['2:1 duplicate-target']],
  ])('%s', async (script, expected) => expect(await faults(script)).toEqual(expected));
});
