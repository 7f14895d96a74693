import { describe, expect, test } from 'vitest';
import { misread, optionsOf } from './ask.js';

const wrong = (heads, rows, language) => misread({ options: optionsOf(...heads), language }, rows);

describe('word forms', () => {
  test('match the phrase that they come from', async () => {
    const rows = [
      ['<book>', 'booking | I booked online | bookings'],
      [
        '<reschedule>',
        "rescheduling | it's about being rescheduled | I don't want to cancel, just rescheduling",
      ],
      ['<cancel>', 'cancellation | it was cancelled | canceling | cancel my booking'],
      ['<bill>', 'billed | billing'],
      ['<pay>', 'a payment | I paid'],
      ['nomatch', 'not a cancellation | booking or billing | my operation | a billion | cancer'],
    ];
    expect(await wrong(['book', 'reschedule', 'cancel', 'bill', 'pay', 'operator'], rows)).toEqual([]);
  });

  test('yield to a phrase as it was written, and to a yes or a no', async () => {
    const rows = [
      ['<account>', 'my account | my accounts'],
      ['<accounting>', 'accounting please'],
      ['<no>', 'no, I cancelled'],
      ['<cancel>', 'help me with a cancellation'],
    ];
    expect(await wrong(['account', 'accounting', 'no', 'cancel', 'keyword help'], rows)).toEqual([]);
  });

  test.each([
    ['es-MX', 'cancelar', 'una cancelación | ya lo cancelé'],
    ['fr-FR', 'réserver', "une réservation | j'ai réservé"],
    ['de-DE', 'buchen', 'eine Buchung | ich habe gebucht'],
    ['de-DE', 'stornieren', 'Stornierung | storniert'],
  ])('are known in %s', async (language, phrase, answers) => {
    expect(await wrong([phrase], [[`<${phrase}>`, answers]], language)).toEqual([]);
  });
});

test.each([
  ['en-US', 'cancel', "I can't come, so please cancel"],
  ['en-US', 'cancel', "I won't be there, please cancel it"],
  ['en-US', 'cancel', "I'm not well, I need to cancel"],
  ['en-US', 'cancel', "that doesn't suit me, can you cancel"],
  ['en-US', 'cancel', "I don't have a car, and want to cancel"],
  ['es-MX', 'cancelar', 'no voy a ir, quiero cancelar'],
  ['fr-FR', 'annuler', 'je ne viens pas demain, je voudrais annuler'],
  ['de-DE', 'absagen', 'ich kann nicht kommen, bitte absagen'],
])('a negation ends with its clause, comma or not (%s: %s in "%s")', async (language, phrase, answer) => {
  const rows = [[`<${phrase}>`, `${answer} | ${answer.replace(',', '')}`]];
  expect(await wrong([phrase], rows, language)).toEqual([]);
});

test('a negation reaches into the clause that it is about', async () => {
  const rows = [
    ['nomatch', "I don't think I want to cancel | I never said I need to cancel | please don't cancel"],
  ];
  expect(await wrong(['cancel'], rows)).toEqual([]);
});

test('accents tell words apart where they must', async () => {
  const tones = [
    ['<bán>', `bán | BÁN | bạn muốn bán | ${'bán'.normalize('NFD')}`],
    ['<bàn>', 'bàn | tôi muốn đặt bàn'],
    ['<hòa>', 'hoà | hoa'],
    ['nomatch', 'ban | bạn ơi | hóa'],
  ];
  expect(await wrong(['bán', 'bàn', 'hòa'], tones, 'vi-VN')).toEqual([]);
  const umlauts = [
    ['<zahlen>', 'zahlen | ich will zahlen'],
    ['<zählen>', 'zählen | ich will zählen'],
  ];
  expect(await wrong(['zählen', 'zahlen'], umlauts, 'de-DE')).toEqual([]);
});

describe('the phrase "a person"', () => {
  test('stands for the ways of asking for one', async () => {
    const rows = [
      [
        '<a person>',
        'operator | agent please | a human | representative | customer service | I need an agent',
      ],
      ['<a person>', 'let me talk to someone | is there anybody I can speak to | can I get a real person'],
      ['<a person>', "put me through | I don't want to talk to a machine | connect me to the receptionist"],
      ['<billing>', 'I want to speak to someone in billing'],
      [
        'nomatch',
        "someone stole my card | my travel agent | the human body | I don't want to talk to anyone",
      ],
    ];
    expect(await wrong(['billing', 'a person'], rows)).toEqual([]);
  });

  test("yields to the script's own words", async () => {
    expect(await wrong(['a person', 'agent'], [['<agent>', 'agent | talk to an agent']])).toEqual([]);
  });

  test.each([
    ['es-MX', 'una persona', 'quiero hablar con alguien | un operador por favor'],
    ['fr-FR', 'une personne', "je voudrais parler à quelqu'un | un conseiller"],
    ['de-DE', 'a person', 'ich möchte mit einem Mitarbeiter sprechen | Kundenservice | operator'],
  ])('works in %s', async (language, phrase, answers) => {
    expect(await wrong([`keyword ${phrase}`], [[`<${phrase}>`, answers]], language)).toEqual([]);
  });
});
