import { expect, test } from 'vitest';
import { application, codes, raw } from './application.js';

const say = (voice, content) => `<Say voice="${voice}">${content}</Say>`;
const ring = async (page) => (await application({ '/': page })).ring();

test.each([
  ['an unclosed tag', '<Say>Hi', 12100],
  ['a bare ampersand', '<Say>Ash & Oak</Say>', 12100],
  ['an HTML entity', '<Say>a&nbsp;b</Say>', 12100],
  ['a control character', '<Say>a\u0007</Say>', 12100],
  ['a reference to a control character', '<Say>a&#x7;</Say>', 12100],
  ['a CDATA end in text', '<Say>]]></Say>', 12100],
  ['an unquoted attribute', '<Pause length=1/>', 12100],
  ['a repeated attribute', '<Pause length="1" length="2"/>', 12100],
  ['bottomless nesting', `${'<s>'.repeat(5000)}${'</s>'.repeat(5000)}`, 12100],
  ['another root', raw('text/html', '<html/>'), 12100],
  ['an empty body', raw('text/xml', ''), 12100],
  ['bytes that are not UTF-8', raw('text/xml', Buffer.from('<Response>é</Response>', 'latin1')), 12100],
  ['JSON', raw('application/json', '{}'), 12300],
  ['over 64 kB', '<Pause/>'.repeat(8200), 11750],
  ['a verb in lower case', '<say>Hi</say>', 12200],
  ['a verb named like a built-in', '<constructor/>', 12200],
  ['loose text', 'Hi', 12200],
  ['a misspelt attribute', '<Gather numdigits="1"/>', 12200],
  ['a Redirect in a Gather', '<Gather><Redirect>/</Redirect></Gather>', 12200],
  ['tones in a Gather', '<Gather><Play digits="1"/></Gather>', 12200],
  ['Leave outside a queue', '<Leave/>', 12200],
  ['half a second of Pause', '<Pause length="0.5"/>', 12200],
  ['501 hints', `<Gather hints="${Array(501).fill('a')}"/>`, 12200],
  ['a long hint', `<Gather hints="${'a'.repeat(101)}"/>`, 12200],
  ['a model with an automatic timeout', '<Gather speechModel="phone_call" speechTimeout="auto"/>', 12200],
  ['two finish keys', '<Gather finishOnKey="#*"/>', 13310],
  ['a fractional timeout', '<Gather timeout="1.5"/>', 13313],
  ['no digits', '<Gather numDigits="0"/>', 13314],
  ['a file URL', '<Play>file:///a.wav</Play>', 11100],
  ['broken credentials', '<Redirect>http://%zz@127.0.0.1/</Redirect>', 11100],
  ['a malformed number', '<Dial><Number>555</Number></Dial>', 13223],
  ['a long queue name', `<Enqueue>${'q'.repeat(65)}</Enqueue>`, 12200],
  ['an empty Say', '<Say> </Say>', 13520],
  ['an unknown voice', say('Joanna', 'Hi'), 13511],
  ['a language that the voice lacks', '<Say voice="Polly.Joanna" language="es-MX">Hola</Say>', 13511],
  ['SSML for a basic voice', say('woman', 'a<break/>'), 13520],
  ['emphasis for a neural voice', say('Polly.Joanna-Neural', '<s><emphasis>a</emphasis></s>'), 13520],
  ['pitch for a neural voice', say('Polly.Joanna-Neural', '<prosody pitch="+5%">a</prosody>'), 13520],
  ['a speak element', say('Polly.Joanna', '<speak>a</speak>'), 12200],
  ['a long break', say('Polly.Joanna', 'a<break time="11s"/>'), 12200],
  ['currency', say('Polly.Joanna', '<say-as interpret-as="currency">1</say-as>'), 12200],
  ['a bad rate', say('Polly.Joanna', '<prosody rate="quick">a</prosody>'), 13513],
  ['too much for Polly', say('Polly.Joanna', 'a'.repeat(3001)), 13521],
  ['too much for a basic voice', say('man', 'a'.repeat(4001)), 13521],
  ['too much once URL-encoded', say('Polly.Lea', 'é'.repeat(751)), 13521],
])('%s ends the call with an error', async (_name, page, code) => {
  const call = await ring(page);
  expect(codes(call)).toEqual([code]);
  expect(call.events.at(-1)).toEqual({ type: 'end', reason: 'error' });
});

test.each([
  [
    'an alias',
    say('Polly.Joanna', 'Call <sub alias="Doctor">Dr</sub>, now<break time="1s"/>ok'),
    'Call Doctor, now ok',
  ],
  ['CDATA and comments', '<Say><![CDATA[A & <B>]]><!-- & --></Say>', 'A & <B>'],
  ['escapes, once', '<Say>&amp;amp; &#233; &#x1F600;</Say>', '&amp; é 😀'],
  ['a loop', '<Say loop="2">Hi</Say>', 'Hi Hi'],
  ['plain text', raw('text/plain', 'Just words'), 'Just words'],
  ['a Say at the limit', say('Polly.Joanna', `<s>${'a'.repeat(3000)}</s>`), 'a'.repeat(3000)],
  ['a voice in its language', '<Say voice="Polly.Mia-Neural" language="es-MX">Hola</Say>', 'Hola'],
])('the caller hears %s', async (_name, page, heard) => {
  expect((await ring(page)).heard).toBe(heard);
});
