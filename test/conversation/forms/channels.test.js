import { describe, expect, it } from 'vitest';
import { LINES } from '../../channels/lines.js';
import { startServer, testDatabase } from '../../support/server.js';
import { talk } from '../../support/talk.js';

const FORM = `[[form [[@ confirm: true]]
  [[prompt For how many? [[collect people number [[@ unit: people, of us]] ]] ]]
  [[prompt At what time? [[collect hour time]] ]]
  [[prompt On which day? [[collect day date]] ]]
]] Booked [[$ people]] at [[$ hour]] on [[$ day]].`;
const BOOKED = 'Booked 5 at 19:30 on 2031-03-03.';

describe('a form', () => {
  it.each(Object.keys(LINES))('is filled and corrected over %s', async (channel) => {
    const head = `[[@ channels: phone, sms, chat]] ${channel === 'relay' ? '[[@ transport: relay]]' : ''}`;
    const server = await startServer({ 'table.ws': head + FORM });
    const line = await LINES[channel].open({ server }, 'table', { from: '+12025550123' });
    const prompt = { collect: {} };
    for (const speech of ['four of us on March 3rd 2031', '7:30 pm', 'no, make it five people'])
      await line.act({ speech }, { prompt });
    expect(line.received()).not.toContain('On which day?');
    await line.act({ keys: '1' }, { prompt: {} });
    expect(line.received()).toContain(BOOKED);
  });

  it('goes on in another server', async () => {
    const env = { DATABASE_URL: await testDatabase() };
    const first = await startServer({ 'table.ws': `[[@ channels: sms]] ${FORM}` }, { env });
    const from = '+12025550123';
    const second = await startServer({}, { env, folder: first.files.path('flows') });
    const replies = [];
    for (const [turn, body] of [
      'Hello',
      'four of us on March 3rd 2031',
      '7:30 pm',
      'no, five people',
      'yes',
    ].entries()) {
      const { url, carrier } = turn % 2 ? second : first;
      replies.push(...(await carrier.text({ url: `${url}/sms/table`, from, body })).replies);
    }
    expect(replies.at(-1)).toBe(BOOKED);
  });

  it('hears and reads back its translated units', async () => {
    const files = {
      'main.es.po':
        'msgid ""\nmsgstr "Language: es\\n"\n\nmsgctxt "answer"\nmsgid "people, of us"\nmsgstr "comensales, bocas"\n',
    };
    const { last } = await talk(
      `[[language es-MX]] ${FORM}`,
      ['tres bocas el 3 de marzo de 2031 a las 7 de la tarde'],
      { files },
    );
    expect(last.text).toContain('3 comensales');
  });
});
