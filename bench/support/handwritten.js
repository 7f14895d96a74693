// flows/menu.ws as people write it without Wordscript: Express and the twilio package, with no state at all.

import express from 'express';
import twilio from 'twilio';

const VOICE = { voice: 'Polly.Joanna-Neural', language: 'en-US' };
const TOPICS = [
  [
    /^1$|\b(hours|open)\b/i,
    'We are open from nine until six on weekdays, and from ten until two on Saturdays.',
  ],
  [/^2$|\b(directions|address|where)\b/i, 'You will find us at 12 Mill Lane, next to the footbridge.'],
  [
    /^3$|\bevents\b/i,
    'There are two events this week. Story time, on Tuesday at ten. The repair cafe, on Saturday at noon.',
  ],
];

function ask(twiml, action, hints, message) {
  const attributes = {
    action,
    hints,
    input: 'dtmf speech',
    numDigits: 1,
    speechTimeout: 'auto',
    actionOnEmptyResult: true,
  };
  twiml.gather(attributes).say(VOICE, message);
}

function menu(twiml) {
  const message =
    'For opening hours, say hours or press 1. For directions, say directions or press 2. ' +
    "For this week's events, say events or press 3.";
  ask(twiml, '/choice', 'hours,opening hours,open,directions,address,where,events', message);
}

const app = express().use(express.urlencoded({ extended: false }), twilio.webhook());

function route(path, write) {
  app.post(path, ({ body }, response) => {
    const twiml = new twilio.twiml.VoiceResponse();
    write(twiml, body.Digits ?? body.SpeechResult ?? '');
    response.type('text/xml').send(twiml.toString());
  });
}

route('/voice/menu', (twiml) => {
  twiml.say(VOICE, 'Thanks for calling Riverside Library.');
  menu(twiml);
});
route('/choice', (twiml, answer) => {
  const [, text] = TOPICS.find(([pattern]) => pattern.test(answer)) ?? [];
  twiml.say(VOICE, text ?? 'Sorry, I missed that.');
  if (text) ask(twiml, '/more', 'yes,no', 'Is there anything else?');
  else menu(twiml);
});
route('/more', (twiml, answer) => {
  if (/^1$|\byes\b/i.test(answer)) return menu(twiml);
  twiml.say(VOICE, 'Happy reading. Goodbye.');
  twiml.hangup();
});

const server = app.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));
