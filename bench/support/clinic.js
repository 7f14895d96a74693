// A patient of the shipped clinic asks in their own words, gives a date of birth and a name, and picks a time.

import { randomInt } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { pick, said } from './parcels.js';

const shipped = (name) => readFileSync(new URL(`../../flows/${name}`, import.meta.url), 'utf8');

const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
const NAMES = ['Sample', 'Example', 'Marshall', 'Okafor', 'Nguyen', 'Alvarez', 'Fischer'];

/** Each has a birthday of their own. */
const PATIENTS = Array.from({ length: 5000 }, (_, nth) => ({
  born: new Date(Date.UTC(1950, 0, 1 + 3 * nth)),
  name: NAMES[nth % NAMES.length],
}));

export const CLINIC = {
  'flows/clinic.ws': shipped('clinic.ws'),
  'flows/slots.csv': shipped('slots.csv'),
  'flows/patients.csv': [
    'First name,Last name,Born,Balance',
    ...PATIENTS.map(({ born, name }) => `Alex,${name},${born.toISOString().slice(0, 10)},0`),
  ].join('\n'),
};

function caller() {
  const { born, name } = pick(PATIENTS);
  const wishes = [
    'could I come in for a cleaning',
    'I need to see the dentist soon',
    'I want to make an appointment',
  ];
  const [slot, day] = pick([
    ['the Wednesday one', 'Wednesday'],
    ['Friday, please', 'Friday'],
  ]);
  return {
    from: `+1${randomInt(201, 990)}55501${randomInt(10, 100)}`,
    steps: [
      [{}, 'How can I help?'],
      [said(`${pick(['', 'Hi, ', 'Um, '])}${pick(wishes)}`), 'date of birth'],
      [
        said(`${MONTHS[born.getUTCMonth()]} ${born.getUTCDate()}, ${born.getUTCFullYear()}.`),
        'Is that right?',
      ],
      [said(pick(['Yes.', "That's right."])), 'last name'],
      [said(`${pick(['', "It's "])}${name}.`), 'Which time suits you?'],
      [said(slot), day],
      [said('Yes.'), 'booked'],
      [said('No, thanks.'), '<Hangup/>'],
    ],
  };
}

export const CLINIC_CALL = { path: '/voice/clinic', caller, status: '/status' };
