// The parcel line as people write it without Wordscript: Express and the twilio package, with no state at all.

import express from 'express';
import twilio from 'twilio';

const VOICE = { voice: 'Polly.Joanna-Neural', language: 'en-US' };
const QUESTIONS = {
  '/parcel': ['Please say or enter your six digit parcel number.', { numDigits: 6 }],
  '/choice': [
    'Shall we deliver it, or hold it for you to collect?',
    { numDigits: 1, hints: 'deliver,delivery,hold,collect' },
  ],
  '/days': ['For how many days shall we hold it?'],
  '/more': ['Is there anything else?', { numDigits: 1, hints: 'yes,no' }],
};

const spell = (digits) => [...digits].join(' ');

function ask(twiml, action, ...before) {
  const [question, attributes] = QUESTIONS[action];
  for (const sentence of before) twiml.say(VOICE, sentence);
  twiml
    .gather({ action, input: 'dtmf speech', speechTimeout: 'auto', actionOnEmptyResult: true, ...attributes })
    .say(VOICE, question);
}

const app = express().use(express.urlencoded({ extended: false }), twilio.webhook());

function route(path, write) {
  app.post(path, ({ body }, response) => {
    const twiml = new twilio.twiml.VoiceResponse();
    write(twiml, body.Digits ?? body.SpeechResult ?? '', body);
    response.type('text/xml').send(twiml.toString());
  });
}

const MISSED = 'Sorry, I missed that.';

route('/voice/parcels', (twiml, _answer, { From }) => {
  const greeting = 'Thanks for calling Riverside Parcels.';
  ask(twiml, '/parcel', `${greeting} I will look for parcels sent to ${spell(From.slice(2))}.`);
});
route('/parcel', (twiml, answer) => {
  const parcel = answer.replace(/\D/g, '');
  if (parcel.length === 6) ask(twiml, '/choice', `Parcel ${spell(parcel)} is at our depot.`);
  else ask(twiml, '/parcel', MISSED);
});
route('/choice', (twiml, answer) => {
  if (/^1$|\bdelivery?\b/i.test(answer)) ask(twiml, '/more', 'We will deliver it tomorrow.');
  else if (/^2$|\b(hold|collect)\b/i.test(answer)) ask(twiml, '/days');
  else ask(twiml, '/choice', MISSED);
});
route('/days', (twiml, answer) => {
  const [days] = /\d+/.exec(answer) ?? [];
  if (days) ask(twiml, '/more', `We will hold it for ${days} days.`);
  else ask(twiml, '/days', MISSED);
});
route('/more', (twiml, answer) => {
  if (/^1$|\byes\b/i.test(answer)) return ask(twiml, '/choice');
  twiml.say(VOICE, 'Thank you. Goodbye.');
  twiml.hangup();
});
app.post('/status', (_request, response) => response.sendStatus(204));

const server = app.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));
