import { text } from 'node:stream/consumers';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { written } from '../../../support/media.js';
import { project } from '../../../support/project.js';
import { compiled, diagnosticsOf } from '../../../support/script.js';
import { listen } from '../../../support/server.js';
import { talk } from '../../../support/talk.js';

const KEY = 'sk-live-0123456789';

/** A service that keeps each request, and answers with the status that ends its path. */
async function service(answer = () => ['application/json', '{"why":"gone"}']) {
  const requests = [];
  const url = await listen(async (request, response) => {
    const { method, url: path, headers } = request;
    requests.push({ method, path, headers, body: await text(request) });
    const [type, body] = answer(request);
    response.writeHead(Number(/\d{3}$/.exec(path)?.[0] ?? 200), { 'content-type': type }).end(body);
  });
  return { url, requests };
}

describe('a request', () => {
  it('sends headers, and a nested body whose expressions keep their types', async () => {
    vi.stubEnv('CLINIC_KEY', KEY);
    const { url, requests } = await service();
    await talk(`[[set people = 4]] [[set name Ada]] [[request booking ${url}/bookings [[@ send: name]]
      [[header X-API-Key [[@ env: CLINIC_KEY]] ]] [[header Authorization Bearer [[@ env: CLINIC_KEY]] ]]
      [[header X-For [[$ name]] Lane]] [[header Accept application/vnd.api+json]]
      [[field patient.firstName [[$ name]] ]] [[field patient.zip 02134]] [[field seats = people + 1]]
      [[field items.0.paid = people > 3]] [[field items.1.note = contact.note]] [[field constructor.name x]]
    ]]`);
    const headers = {
      'x-api-key': KEY,
      authorization: `Bearer ${KEY}`,
      'x-for': 'Ada Lane',
      accept: 'application/vnd.api+json',
    };
    expect(requests).toMatchObject([
      { method: 'POST', headers: { ...headers, 'content-type': 'application/json' } },
    ]);
    expect(requests[0].body).toBe(
      '{"name":"Ada","patient":{"firstName":"Ada","zip":"02134"},"seats":5,"items":[{"paid":true},{"note":null}],"constructor":{"name":"x"}}',
    );
  });

  it("keeps a caller's words inside their header or field, as JSON or as a form", async () => {
    const { url, requests } = await service();
    const parts = '[[header X-Said [[$ said]] ]] [[field a.b [[$ said]] ]] [[field c = list]]';
    const script = `[[@ expects: said, list]] [[request r ${url} ${parts} ]] [[request r ${url} [[@ encoding: form]] ${parts} ]]`;
    const pieces = fc.constantFrom(
      '\r\nX-Evil: 1',
      '","admin":"',
      '&admin=1',
      'José 李',
      '\0',
      '%0a',
      '\\',
      ' a',
    );
    const property = fc.asyncProperty(fc.array(pieces, { minLength: 1, maxLength: 4 }), async (chosen) => {
      const said = chosen.join('');
      await talk(script, [], { variables: { said, list: [1, 2] } });
      const [json, form] = requests.splice(0);
      expect(JSON.parse(json.body)).toEqual({ a: { b: said }, c: [1, 2] });
      expect([...new URLSearchParams(form.body)]).toEqual([
        ['a.b', said],
        ['c', '1'],
        ['c', '2'],
      ]);
      expect([form.headers['content-type'], json.headers['x-evil']]).toEqual([
        'application/x-www-form-urlencoded',
        undefined,
      ]);
    });
    await fc.assert(property, { seed: 15, numRuns: 15 });
  });

  it.each([
    [200, 'Then gone.'],
    [202, 'Queued. Then gone.'],
    [404, 'New. Then gone.'],
    [410, 'New. Then gone.'],
    [422, 'Refused: gone. Then gone.'],
    [500, 'Down.'],
  ])('takes the way for status %i', async (status, said) => {
    const { url } = await service();
    const { last } = await talk(`[[request r ${url}/${status} [[status 4XX [[ Refused: [[$ r.why]]. ]] ]]
      [[status 404, 410 [[ New. ]] ]] [[status 202 [[ Queued. ]] ]] [[else Down. [[exit]] ]] ]] Then [[$ r.why]].`);
    expect(last.text).toBe(said);
  });

  it('takes a status that comes with an error page', async () => {
    const { url } = await service(() => ['text/html', '<h1>Not found</h1>']);
    expect((await talk(`[[request r ${url}/404 [[status 404 [[ New.[[$ r]] ]] ]] ]]`)).last.text).toBe(
      'New.',
    );
  });

  it('takes its host from a setting as it is made, and keeps no setting', async () => {
    const { url, requests } = await service(({ headers }) => [
      'application/json',
      `{"echo":"bad key ${headers.key}"}`,
    ]);
    const script =
      '[[request r [[$ env.API_URL]]/bills/[[$ id]] [[header Key [[@ env: CLINIC_KEY]] ]] [[else Down.]] ]]';
    vi.stubEnv('CLINIC_KEY', KEY).stubEnv('API_URL', `${url}/v1/`);
    const { last } = await talk(`[[set id a/b]] ${script} [[$ r.echo]]`);
    expect([requests[0].path, last.text]).toEqual(['/v1/bills/a%2Fb', 'bad key ****']);
    const kept = JSON.stringify([last, (await compiled(`[[set id 1]] ${script}`)).definition]);
    expect([kept.includes(KEY), kept.includes(url)]).toEqual([false, false]);
    for (const bad of ['', `ftp://${url.slice(7)}`, url.replace('//', '//user:hush@')]) {
      vi.stubEnv('API_URL', bad);
      const { text: said, events } = (await talk(`[[set id 1]] ${script}`)).last;
      expect([said, events.find(({ detail }) => detail).detail]).toEqual([
        'Down.',
        expect.stringMatching(/^the setting API_URL is not/),
      ]);
    }
    expect(requests).toHaveLength(1);
  });

  it('can be skipped when its setting is empty', async () => {
    const script = '[[if env.NOT_SET_URL [[request r [[$ env.NOT_SET_URL]] ]] ]] Bye.';
    expect([await diagnosticsOf(script), (await talk(script)).last.text]).toEqual([[], 'Bye.']);
  });
});

it.each([
  ['[[header X-Key: abc]]', 'bad-header'],
  ['[[header Content-Length 3]]', 'bad-header'],
  ['[[header A 1]] [[header a 2]]', 'bad-header'],
  ['[[@ auth: AUTH]] [[header Authorization x]]', 'bad-header'],
  ['[[header A]]', 'missing-word'],
  ['[[header A [[@ env: sk-live-1]] ]]', 'bad-attribute'],
  ['[[header A [[@ env: NOT_SET_KEY]] ]]', 'unset-setting'],
  ['[[header A [[$ env.KEY]] ]]', 'not-literal'],
  ['[[field a 1]] [[field a.b 2]]', 'bad-field'],
  ['[[field a.0 1]] [[field a.b 2]]', 'bad-field'],
  ['[[field a..b 1]]', 'bad-field'],
  ['[[field __proto__.x 1]]', 'bad-field'],
  ['[[field a = nobody]]', 'unknown-name'],
  ['[[field a [[pause 1s]] ]]', 'misplaced-child'],
  ['[[@ method: GET]] [[field a 1]]', 'bad-attribute'],
  ['[[@ encoding: form]]', 'misplaced-attribute'],
  ['[[status 404 Not found.]]', 'bad-value'],
  ['[[status 404]] [[status 404]]', 'bad-value'],
])('%s is %s', async (inside, id) => {
  const found = await diagnosticsOf(`[[request r https://example.org ${inside} ]]`);
  expect(found.map((diagnostic) => diagnostic.id)).toContain(id);
});

it.each(['[[$ env.A]].evil.example/x', '[[$ env.A]][[$ call.from]]'])(
  'refuses the address %s',
  async (url) => {
    expect(await diagnosticsOf(`[[request r ${url} ]]`)).toMatchObject([{ id: 'bad-url' }]);
  },
);

it('is known to tests, their generator, the graph and documents', async () => {
  const script = `Hello. [[request r https://example.org [[header Key hush]] [[field a hush]]
    [[status 404 [[ New. [[exit]] ]] ]] [[status 4xx [[if r.code = 7 [[ Seven. ]] ]] [[exit]] ]] ]] Found.`;
  const { run, write } = project({ 'flows/a.ws': script });
  await run(['test', '--generate']);
  write('flows/a.mine.test', 'Test: mine\n  Request r: status 422, code = 7\n  Hear: Seven.\n');
  const { code, stdout } = await run(['test']);
  expect([code, stdout]).toEqual([0, expect.stringContaining('100%')]);
  expect((await run(['export', 'a', '--format', 'mermaid'])).stdout).toContain('status 404');
  expect(await written(script)).toBe('Hello.\nFound.');
});
