import { expect, it } from 'vitest';
import { stopRequestIn } from '../../../src/conversation/understanding/stop-text.js';
import { startServer } from '../../support/server.js';

const REQUESTS = {
  en: `Stop. Thank you | Please stop texting me | Remove me from your list | STOP STOP STOP | stop please | Stop 🛑
    | STOP. I never signed up for this | No thanks, stop | pls stop sending me these messages | don't text me again
    | Do not contact me anymore | I don't want these texts | no more texts please | unsubscribe me | Stop calling me
    | take me off this list | I'm opting out | quit messaging me | stop sending me these | Wrong number. Stop.`,
  es: `ALTO | Basta ya | No me manden más mensajes | dejen de escribirme | Quiero darme de baja | stop por favor
    | quítenme de su lista | No quiero recibir más mensajes | no me llamen más`,
  fr: `Arrêt | Stop merci | Arrêtez de m'envoyer des SMS | Ne m'écrivez plus | Retirez-moi de votre liste
    | Je ne veux plus recevoir de messages | Désabonnez-moi`,
  de: `Stopp | Bitte keine SMS mehr | Hören Sie auf, mir zu schreiben | Streichen Sie mich von Ihrer Liste
    | stop danke | Bitte nicht mehr schreiben | Abmelden`,
};
const OTHERS = `stop by at 3? | Can I stop in tomorrow | I'm at the bus stop | Please don't stop texting me | non-stop
  | Remove me from the waiting list | Cancel my appointment please | I can't stop coughing | stop the delivery
  | Should I stop taking the pills? | Don't text me before 9 | no more than 3 | Please stop sending paper bills
  | es muy alto | para mañana | la planta baja | je suis à l'arrêt de bus | Ne m'appelez pas avant midi
  | Ich möchte mich vom Kurs abmelden | yes | 1 |`;

const listOf = (texts) => texts.split('|').map((text) => text.trim());

it.each(Object.entries(REQUESTS))('knows a request to stop in %s', (language, texts) =>
  expect(listOf(texts).filter((text) => stopRequestIn(text) !== language)).toEqual([]),
);

it('takes no other text for one', () => expect(listOf(OTHERS).filter(stopRequestIn)).toEqual([]));

it('lists and confirms such a request, unless it is a word that the flow offers', async () => {
  const script =
    '[[@ channels: sms]] [[prompt ¿Prioridad? [[response alta]] [[response baja [[ Anotado. ]] ]] ]]';
  const { carrier, url, runtime } = await startServer({ 'x.ws': script });
  async function answer(from, body) {
    await carrier.text({ url: `${url}/sms/x`, from, body: 'Hola' });
    return (await carrier.text({ url: `${url}/sms/x`, from, body })).replies;
  }
  expect(await answer('+12025550141', 'Baja')).toEqual(['Anotado.']);
  expect(await answer('+12025550142', 'Stop. Thank you')).toEqual([expect.stringContaining('unsubscribed')]);
  expect(await answer('+12025550143', 'dejen de escribirme')).toEqual([expect.stringContaining('de baja')]);
  const listed = runtime.store.db.selectFrom('dnc').innerJoin('calls', 'calls.id', 'dnc.call');
  expect(await listed.select(['phone', 'status']).orderBy('phone').execute()).toEqual([
    { phone: '+12025550142', status: 'hangup' },
    { phone: '+12025550143', status: 'hangup' },
  ]);
});
