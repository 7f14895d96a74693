import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { built, pageBody, written } from '../../support/media.js';
import { engineWith, faults, heard } from '../../support/script.js';

const ASK = '[[prompt Number? [[collect n digits]] ]]';

describe('a document', () => {
  it.each([
    ['[[media phone [[ Ring. ]] ]] [[media message [[ Read. ]] ]]', 'Read.'],
    ['[[@ title: Notice]] A [[$ @title]]. [[ [[@ title: B]] [[$ @title]] ]]', 'A Notice. B'],
    ['[[set a = 2]] [[$ a]] [[set a = a * 2]] [[$ a]].', '2 4.'],
    ['[[set a = 1]] It is [[if a = 1 [[ one ]] [[else other]] ]].', 'It is one.'],
    ['[[set a = 1]] It is [[if a = 2 [[ two ]] ]].', 'It is.'],
    [
      '[[say-as money 42.5]] at [[sub Nine Elms [[ NineElms ]] ]], [[phoneme tə to]]',
      '$42.50 at NineElms, to',
    ],
    ['[[html <b>Big</b> &amp; small]] [[# no]] [[ignore no]]', 'Big & small'],
    ['[[* a]] [[pause 1s]] [[* b [[* c]] ]]', '- a\n- b\n  - c'],
    ['[[a https://example.org/x here]]', 'here (https://example.org/x)'],
    ['A. [[media message [[exit]] ]] B. [[section c C.]]', 'A.\nC\nC.'],
    [
      'From [[$ call.from]] in [[$ call.language]] at [[$ time.hour]]',
      'From [call.from] in en-US at [time.hour]',
    ],
    ['You have [[if time.open [[ us ]] [[else nobody]] ]].', 'You have [if time.open:] us [else:] nobody.'],
    ['[[set a x]] [[if time.open [[set a y]] ]] [[$ a]]', '[a]'],
    ['[[set a = 0]] [[! top]] [[set a = a + 1]] [[$ a]] [[if time.open [[go top]] ]]', /^\[a\]/],
    [`${ASK} [[set m = n + 1]] [[say-as money [[$ m]] ]]`, 'Number?\n[Your answer: n]\n[m]'],
    ['[[prompt Go? [[@ confirm]] [[nomatch Eh?]] [[response yes [[ Good. ]] ]] ]]', 'Go?\n- Yes: Good.'],
    ['[[request r https://example.org/?key=abc [[else Down.]] ]] [[$ r.due]]', '[r.due]'],
  ])('shows %s', async (script, text) => {
    expect(await written(script)).toEqual(typeof text === 'string' ? text : expect.stringMatching(text));
  });

  it('has the words that a call says, when nothing in it is unknown', async () => {
    const word = fc.constantFrom(
      'red',
      'Two words',
      'end.',
      '[[$ name]]',
      '[[say-as number 7]]',
      '[[pause 1s]]',
    );
    const { nodes } = fc.letrec((tie) => ({
      nodes: fc
        .array(fc.oneof({ maxDepth: 3 }, word, tie('element')), { minLength: 1, maxLength: 3 })
        .map((all) => all.join(' ')),
      element: fc
        .tuple(
          fc.constantFrom('', 'b', 'i,u', 'if name = "Ada"\n', 'if name = "Bo"\n', 'each x in "one"\n'),
          tie('nodes'),
        )
        .map(([tag, body]) => `[[${tag} ${body} ]]`),
    }));
    const property = fc.asyncProperty(nodes, async (body) => {
      const script = `[[@ expects: name]] Start ${body}`;
      expect(await written(script, { variables: { name: 'Ada' } })).toBe((await heard(script))[0]);
    });
    await fc.assert(property, { seed: 8, numRuns: 80 });
  });

  it('takes includes and data, and of an imported script only what it leads to', async () => {
    const files = {
      'main.ws':
        '[[import rows.csv]] [[import lib]] [[include _top]] [[each r in rows\n[[* [[$ r.name]] ]] ]] [[detour lib.used]]',
      '_top.ws': 'Top.',
      'lib.ws': '[[section used Yes. [[detour more]] ]] [[section spare No.]] [[section more Too.]]',
      'rows.csv': 'name\nAda\nBo\n',
    };
    expect(await written(files)).toBe('Top.\n- Ada\n- Bo\nSee: Used\nUsed\nYes.\nSee: More\nMore\nToo.');
  });

  it('works out what is given, and marks the rest of a record', async () => {
    const script = `${ASK} [[if n > 5 [[ Many. ]] [[else Few.]] ]] [[$ contact.name contact.town]]`;
    const variables = { N: '7', contact: { name: 'Ada' } };
    expect(await written(script, { variables })).toMatch(/\nMany\. Ada \[contact\.town\]$/);
  });

  it('does not print the rows of a list that a caller picks from', async () => {
    const files = {
      'main.ws': `[[import rows.csv]] ${ASK} [[each r in rows\n[[if r.id = n\nYou owe [[$ r.due]].]] ]]`,
      'rows.csv': 'id,due\n1,777\n2,888\n',
    };
    expect(await written(files)).toContain('[each r in rows] [if r.id = n] You owe [r.due].');
    expect(await written(files, { variables: { n: '2' } })).toMatch(/\nYou owe 888\.$/);
  });

  it.each(['webpage', 'slides', 'email', 'message', 'transcript'])(
    'never shows a secret as %s',
    async (medium) => {
      const script =
        '[[prompt Code? [[@ secret]] [[collect pin digits]] ]] [[set copy [[$ pin]] ]] [[$ pin copy]]';
      const { files } = await built(script, medium, { variables: { pin: '735102' } });
      for (const { content } of files) {
        expect(String(content)).toContain('[copy]');
        expect(String(content)).not.toContain('735102');
      }
    },
  );

  it('counts `website` only for a site', async () => {
    const script = '[[media website [[ Site. ]] ]] [[media webpage [[ Page. ]] ]]';
    expect(await pageBody(script)).toBe('<p>Page.</p>');
    expect(await pageBody(script, { variant: 'website' })).toBe('<p>Site. Page.</p>');
  });

  it('refuses loops past its limit', async () => {
    const script = '[[@ expects: l]] [[each a in l\n[[each b in l\n[[set x y]] ]] ]]';
    await expect(written(script, { variables: { l: Array(400).fill(1) } })).rejects.toThrow('too-large');
  });
});

describe("a plugin's", () => {
  it('lookups are asked once, and those that need a call are placeholders', async () => {
    const asked = [];
    const { engine } = engineWith(({ register }) => {
      register.lookup('slow', async (path, { variables }) => {
        asked.push(path);
        return path === 'list' ? ['a', 'b'] : `${variables.x}!`;
      });
      register.lookup('who', (_path, { call }) => `caller ${call.from}`);
      register.lookup('owed', async (_path, { variables }) => `${variables.n} owed`);
      register.lookup('down', () => Promise.reject(new Error('no route')));
    });
    const script = `[[each x in slow.list\n[[$ slow.item]] ]] [[$ who.is down.now]] ${ASK} [[$ owed.now]]`;
    const { content, diagnostics } = await built(script, 'message', { engine });
    expect(content).toBe('a! b! [who.is] [down.now]\nNumber?\n[Your answer: n]\n[owed.now]');
    expect(asked.filter((path) => path === 'list')).toHaveLength(1);
    expect(diagnostics).toMatchObject([
      { severity: 'warning', message: expect.stringContaining('no route') },
    ]);
  });

  it('lookup is not asked again for a variable that it does not read', async () => {
    let asked = 0;
    const { engine } = engineWith(({ register }) => register.lookup('next', async () => ++asked));
    const script = Array.from({ length: 80 }, (_, n) => `[[set v${n} = next.n${n}]]`).join(' ');
    expect(await written(`${script} [[$ v79]]`, { engine })).toBe('80');
  });

  it('tag shows what it compiles to, unless it renders', async () => {
    const compile = (_element, script) => {
      script.say('Note: ');
      script.body();
    };
    const { engine } = engineWith(({ register }) => {
      register.tag('note', { compile });
      register.tag('key', {
        compile,
        render: (_, page) =>
          page.html(
            (inner) => `<kbd>${inner}</kbd>`,
            () => page.body(),
          ),
      });
    });
    expect(await pageBody('[[note a]] [[key <b]]', { engine })).toBe('<p>Note: a <kbd>&lt;b</kbd></p>');
  });

  it('medium gets the document, and didFinish its files', async () => {
    const seen = [];
    const { engine } = engineWith(({ register, hooks }) => {
      register.mediaExport('count', ({ document }) => [
        { path: 'n.txt', content: `${document.blocks.length}` },
      ]);
      register.mediaExport('stray', () => [{ path: '../n.txt', content: '' }]);
      register.mediaExport('empty', () => undefined);
      hooks.build.didFinish.tap(async (event) => seen.push(await event));
    });
    await built('A.\n\nB.', 'count', { engine });
    expect(seen).toEqual([{ flow: 'script', medium: 'count', files: [{ path: 'n.txt', content: '2' }] }]);
    await expect(built('A.', 'stray', { engine })).rejects.toThrow(/as stray: .*inside the output folder/);
    await expect(built('A.', 'empty', { engine })).rejects.toThrow(/as empty: it must give a list/);
  });
});

describe('a link', () => {
  it('leads to a target ahead, in its own copy of a partial', async () => {
    const files = { 'main.ws': '[[include _p]] [[include _p]]', '_p.ws': '[[a end On]] [[! end]]' };
    expect([...(await pageBody(files)).matchAll(/(?:href="#|id=")([^"]*)/g)].map(([, id]) => id)).toEqual([
      'end',
      'end',
      'end_2',
      'end_2',
    ]);
  });

  it('to a target that is not there is an error, and to one of another medium is text', async () => {
    expect(await faults('[[a nowhere On]] [[a about.html On]]')).toEqual(['1:5 unknown-target']);
    expect(await pageBody('[[a x On]] [[media phone [[! x]] ]]')).toBe('<p>On</p>');
  });

  it.each(['javascript:alert(1)', ' Java\tScript:alert(1)', 'data:text/html,x'])(
    'refuses the value %j',
    async (url) => {
      const { content, diagnostics } = await built('[[@ expects: url]] [[a [[$ url]] Go]]', 'webpage', {
        variables: { url },
      });
      expect(content).toContain('<p>Go</p>');
      expect(diagnostics).toMatchObject([{ id: 'unsafe-link' }]);
    },
  );

  it('encodes a value inside its address', async () => {
    const body = await pageBody('[[@ expects: q]] [[a https://example.org/?q=[[$ q]] Go]]', {
      variables: { q: 'a&b "' },
    });
    expect(body).toBe('<p><a href="https://example.org/?q=a%26b%20%22">Go</a></p>');
  });
});

describe('a translation', () => {
  const po = (entries) =>
    Object.entries(entries)
      .map(([id, text]) => `msgid "${id}"\nmsgstr "${text}"\n`)
      .join('\n');

  it('keeps emphasis, values and links, and marks what it lacks', async () => {
    const files = {
      'main.ws': `[[@ expects: who]] Hi [[b dear [[$ who]] ]], [[# c]] see [[a https://a.example a.example]] or [[a https://b.example this]].

        [[a https://c.example All of it]]

        Left out.`,
      'main.es.po': po({
        'Hi <strong>dear {who}</strong>, see a.example or this.':
          '<strong>{who}</strong>, vea a.example o <esto>.',
        'All of it': 'Todo',
      }),
    };
    const options = { language: 'es', variables: { who: 'Ada' } };
    expect((await pageBody(files, options)).split('\n')).toEqual([
      '<p><strong>Ada</strong>, vea <a href="https://a.example">a.example</a> o &lt;esto&gt;. (<a href="https://b.example">b.example</a>)</p>',
      '<p><a href="https://c.example">Todo</a></p>',
      '<p><span lang="en-US">Left out.</span></p>',
    ]);
    const {
      files: [page],
      sources,
      diagnostics,
    } = await built(files, 'webpage', options);
    expect(page.path).toBe('main.es.html');
    expect(sources).toContainEqual(expect.stringMatching(/main\.es\.po$/));
    expect(diagnostics).toMatchObject([{ id: 'missing-translation' }]);
  });

  it('says how to make a catalogue that is not there', async () => {
    await expect(written({ 'main.ws': 'Hi.' }, { language: 'fr' })).rejects.toThrow(
      /no main\.fr\.po.*export/,
    );
  });
});
