// The call that speed is measured on. No two callers are alike, and the reply to most turns holds their own values.

import { randomInt } from 'node:crypto';

export const PARCELS = {
  'flows/parcels.ws': `Thanks for calling Riverside Parcels.
I will look for parcels sent to [[say-as phone [[$ call.from]] ]].

[[prompt Please say or enter your six digit parcel number.
  [[collect parcel digits [[@ length: 6]] ]]
]]
Parcel [[say-as digits [[$ parcel]] ]] is at our depot.

[[! choice]]
[[prompt Shall we deliver it, or hold it for you to collect?
  [[response 1, deliver, delivery [[outcome delivery]] We will deliver it tomorrow. [[go more]] ]]
  [[response 2, hold, collect [[outcome held]] ]]
]]
[[prompt For how many days shall we hold it?
  [[collect days number]]
]]
We will hold it for [[$ days]] days.

[[! more]]
[[prompt Is there anything else?
  [[response 1, yes [[go choice]] ]]
  [[response 2, no [[ Thank you. Goodbye. ]] ]]
]]
`,
};

export const pick = (list) => list[randomInt(list.length)];
const digits = (count) => String(randomInt(10 ** count)).padStart(count, '0');
export const said = (SpeechResult) => ({ SpeechResult, Confidence: `0.${digits(4)}` });

/** Both servers say digits one by one, and only Wordscript groups them with pauses. */
const spelled = (number) => new RegExp([...number].join('\\D{0,3}'));

function answer(openings, words, closings) {
  return said(`${pick(openings)}${pick(words)}${pick(closings)}`);
}

function caller() {
  const [line, parcel, days] = [`01${digits(2)}`, digits(6), randomInt(2, 30)];
  const hesitations = ['', 'Um, ', 'Well, ', 'Oh, ', 'Okay, ', 'I think '];
  const manners = ['.', ', please.', ', thanks.', ', thank you.'];
  return {
    from: `+1${randomInt(201, 990)}555${line}`,
    steps: [
      [{}, spelled(line)],
      [{ Digits: parcel }, spelled(parcel)],
      [
        answer(hesitations, ['hold it for me', 'I will collect it', 'could you hold it', 'collect'], manners),
        'how many days',
      ],
      [answer(hesitations, [`${days}`, `${days} days`, `for ${days} days`], manners), `for ${days} days`],
      [answer(['', 'Um, ', 'Oh, '], ['no', "no, that's all", 'nope'], ['.', ', thanks.']), '<Hangup/>'],
    ],
  };
}

/** Five turns and the status callback: six webhooks. */
export const PARCEL_CALL = { path: '/voice/parcels', caller, status: '/status' };
