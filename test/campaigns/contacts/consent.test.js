import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { consentIn } from '../../../src/campaigns/contacts/consent.js';
import { campaignScript, planned, reasonsOf, rowsOf } from '../../support/plan.js';

const list = (header, ...rows) =>
  [`phone,name,${header}`, ...rows.map((row, index) => `+12025550${100 + index},Ada,${row}`)].join('\n');
const each = (text) => text.split(/\s*\|\s*/);

const DENIALS =
  each(`SMS only - no calls | patient said no | doesn't want calls | doesn’t want calls | email only
  | disagree | unchecked | inactive | deceased | wrong number | いいえ | Text only | only by e-mail | prefers text
  | texts instead | SMS/email only | yes for texts | consent to SMS | ✓ SMS only | Yes - but no calls | no texts or calls
  | asked us not to ring | won't take robocalls | DO NOT CALL | DND | removed at her request | objected | unticked
  | passed away | number disconnected | ☐ | ❌ | 👎 | [ ] | ＮＯ | not interested | no consent | never again | opted-out
  | Nein, danke | keine Anrufe | pas d'appels | refusé | no llamar | não autoriza | solo SMS | Нет | отказ | 不同意 | 同意しない
  | 아니요 | لا | नहीं | Όχι | không | live calls only | consent withdrawn 3/4 | yes, cancelled
  | Pt requests txt msgs rather than calls | hates phone calls | changed her mind | take me off | discharged | wants emails`);
const DOUBTS = each('not yet | not asked | pending | ? | yes? | TBC | no texts | unconfirmed | no response');
const CONSENTS =
  each(`Yes (cancellation list) | yes - cancellations | Y | Sí | oui | はい | ✓ | TRUE | 1 | x | 2026-11-02
  | web form | Signed 3 May 2026 | verbal, at reception | by email | Yes, no problem | yes - no texts | calls only
  | Yes, doesn't mind | opted in | agreed by phone | yes, no marketing | signed form no. 12`);
const UNCLEAR = each('kiosk | per Dr Lee | ask daughter | SMS | yes, mornings | November drive');

describe('a consent cell', () => {
  it.each([
    ['no', DENIALS],
    ['doubt', DOUBTS],
    ['yes', CONSENTS],
    ['unclear', UNCLEAR],
  ])('is read as %s', (kind, cells) => {
    const misread = cells.map((cell) => [cell, consentIn(cell, 'informational')]);
    expect(misread.filter(([, found]) => found !== kind)).toEqual([]);
  });

  it('that denies is never outweighed by a yes, a date or its case', () => {
    const denial = fc.constantFrom(...DENIALS.filter((cell) => cell !== '[ ]'));
    const around = fc.constantFrom('', 'Yes', '✓', 'signed', '2026-11-02', 'kiosk');
    const property = fc.property(around, denial, around, fc.boolean(), (before, cell, after, upper) => {
      const text = `${before} ${upper ? cell.toUpperCase() : cell}; ${after}`;
      expect(consentIn(text, 'informational')).toBe('no');
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('that rules out marketing refuses only a marketing campaign', async () => {
    const script = campaignScript(undefined, 'marketing');
    expect((await planned(list('consent', 'yes - no marketing'), { script })).accepted).toEqual([]);
  });
});

describe('unclear wordings', () => {
  const cells = list('consent', 'yes', 'Kiosk', 'kiosk.', 'per Dr Lee', '"Yes, by phone"', 'no');

  it('are accepted, with a warning that counts each', async () => {
    const plan = await planned(cells);
    expect(rowsOf(plan.accepted)).toEqual([2, 3, 4, 5, 6]);
    expect(plan.warnings).toEqual([
      expect.stringMatching(/: "Kiosk" \(2\), "per Dr Lee" \(1\)\. .*--consent-only/),
    ]);
  });

  it('can be narrowed to some, which never admits a denial', async () => {
    const plan = await planned(cells, { consentOnly: 'yes, KIOSK, no' });
    expect(rowsOf(plan.accepted)).toEqual([2, 3, 4]);
    expect(reasonsOf(plan)).toMatch(/^5: .*"per Dr Lee", which you did not accept/);
    expect(plan.warnings).toEqual([]);
    expect(rowsOf((await planned(cells, { consentExcept: 'kiosk' })).accepted)).toEqual([2, 5, 6]);
    await expect(planned(list('age', '3'), { consentOnly: 'yes' })).rejects.toThrow(/no consent column/);
  });
});

describe('a column', () => {
  it.each(
    each(
      'OK to call? | Okay to phone | May we call? | CanCall | Calls allowed | Permission to contact | Consent to contact',
    ),
  )('"%s" refuses a no', async (header) =>
    expect(rowsOf((await planned(list(header, 'Yes', 'No', 'text only'))).accepted)).toEqual([2]),
  );

  it.each(
    each(
      "Do not phone | Don't call | DoNotContact | No calls | DNC flag | On DNC list | Call opt-out | Deceased | Wrong number | Nicht anrufen",
    ),
  )('"%s" refuses a tick', async (header) =>
    expect(rowsOf((await planned(list(header, '', 'X', 'no', 'TRUE'))).accepted)).toEqual([2, 4]),
  );

  it.each(each('Do not email | SMS opt out | OK to text? | Do not call before'))(
    '"%s" is about something else',
    async (header) => expect(rowsOf((await planned(list(header, 'X', 'No'))).accepted)).toEqual([2, 3]),
  );

  it('that asks whether to call may be blank beside a consent column', async () => {
    const plan = await planned(list('Consent,OK to call', 'yes,', 'yes,no', ',yes'));
    expect(rowsOf(plan.accepted)).toEqual([2]);
  });

  it('of notes refuses a row only when it says outright not to call', async () => {
    const notes = [
      'DO NOT CALL - see file',
      'Deceased',
      'do not call before 10',
      'mother deceased',
      'no latex',
    ];
    expect(rowsOf((await planned(list('Notes', ...notes))).refused)).toEqual([2, 3]);
  });

  it("refuses the other rows of each of the person's numbers", async () => {
    const rows = 'Ada,2025550101,2025550102,no\nBo,2025550102,,yes';
    expect(reasonsOf(await planned(`name,Mobile,Home Phone,consent\n${rows}`))).toMatch(
      /3: No consent: row 2/,
    );
  });
});
