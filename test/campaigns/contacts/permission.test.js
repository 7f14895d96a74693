import { expect, it } from 'vitest';
import { permissionOf } from '../../../src/campaigns/contacts/permission.js';
import { columnName } from '../../../src/language/column-name.js';

const each = (text) => text.split(/\s*\|\s*/);

function isRefused(column, consent = 'yes') {
  const [header, cell] = column.split('=');
  return Boolean(permissionOf(['consent', columnName(header)], 'informational', {}).denial([consent, cell]));
}

it('refuses a row that another column forbids', () => {
  const columns = each(`Do Not Contact=Y | DNC=1 | DNC Flag=TRUE | No Calls=x | Don't call=yes | Opt-out=yes
  | OptOut Date=2026-03-01 | Unsubscribed=true | Call OK=N | Allow Calls=false | Can Call?=no
  | May we call?=No | Phone consent=no | Voice Opt In=N | Permission to call=no | Contactable=no
  | Date of Death=2026-01-02 | Is Deceased=Y | Suppress=Y | Blocked=yes | Exclude=x | Wrong Number=yes
  | Bad Phone=Y | No llamar=sí | Ne pas appeler=oui | Nicht anrufen=ja | Robinsonliste=x
  | Preferred contact=do not call | Contact preference=No calls | Comments=asked not to be called again
  | Remarks=DNC | Patient Status=Deceased | Status=Opted out | Tags=vip;do-not-call
  | Alerts=DO NOT CALL | Reminders=off | Automated calls=No | Accepts calls=No | DoNotPhone=true
  | HasOptedOutOfPhone=true | do_not_call__c=true | Consent withdrawn=yes
  | Consent revoked on=2026-05-01 | Voice reminders=N | Notes=pt died in March | Notas=no llamar
  | Bemerkung=nicht anrufen | Commentaire=ne plus appeler | Fallecido=sí | Verstorben=ja | Stop calls=Y
  | Phone opt out=Y | Do not disturb=Y | DND=Y | Never call=Y | Calls allowed=0`);
  expect(columns.filter((column) => !isRefused(column))).toEqual([]);
});

it('calls a row whose column only looks like that', () => {
  const columns =
    each(`Do Not Email=Y | Email opt out=yes | Do Not Call=N | DNC=0 | Notes=do not call before 9
  | Notes=husband deceased | Status=Confirmed | Call OK=Y | Do not mail=x | Reminders=on
  | Notes=cancelled last time | Status=Booked`);
  expect(columns.filter((column) => isRefused(column))).toEqual([]);
});

it('refuses consent to something else, or that is still to come', () => {
  const cells =
    each(`yes (SMS) | Yes - email | live person only | portal messages only | WhatsApp | transferred out
  | to be confirmed | ask at next visit | left message | requested removal | dec'd | opposition
  | Widerspruch | TPS | on hold | everything but calls | except phone`);
  expect(cells.filter((cell) => !isRefused('Name=Ada', cell))).toEqual([]);
});
