import { Fault } from '../fault.js';
import { newSid, webUrl } from '../identifiers.js';
import { anyText, checkValue, method, type Value } from '../schema.js';
import { pageOf, type RestRoute, resourceUri } from './route.js';

const verb: Value = { ...method, code: 21403 };
const url: Value = {
  expected: 'a whole http or https URL',
  code: 21402,
  accepts: (value) => value === '' || webUrl(value) !== undefined,
};

const SETTINGS: Record<string, Value> = {
  FriendlyName: anyText,
  VoiceUrl: url,
  VoiceMethod: verb,
  VoiceFallbackUrl: url,
  VoiceFallbackMethod: verb,
  VoiceApplicationSid: anyText,
  TrunkSid: anyText,
  StatusCallback: url,
  StatusCallbackMethod: verb,
  SmsUrl: url,
  SmsMethod: verb,
  SmsFallbackUrl: url,
  SmsFallbackMethod: verb,
};

function fieldOf(setting: string): string {
  return setting.replace(/\B[A-Z]/g, '_$&').toLowerCase();
}

/** IncomingPhoneNumbers: list, fetch and update. */
export function numberRoutes(accountSid: string, numbers: string[]): RestRoute[] {
  const defaults = Object.entries(SETTINGS).map(([name, rule]) => [
    fieldOf(name),
    rule === verb ? 'POST' : null,
  ]);
  const owned = numbers.map((number): Record<string, unknown> => {
    const sid = newSid('PN');
    return {
      ...Object.fromEntries(defaults),
      sid,
      account_sid: accountSid,
      phone_number: number,
      friendly_name: number,
      capabilities: { voice: true, sms: true, mms: false, fax: false },
      uri: resourceUri(accountSid, `IncomingPhoneNumbers/${sid}`),
    };
  });
  const find = (sid?: string): Record<string, unknown> => {
    const number = owned.find((each) => each.sid === sid);
    if (!number) throw new Fault(20404, `The account has no number ${sid}.`);
    return number;
  };
  const one = /^IncomingPhoneNumbers\/(\w+)$/;
  return [
    {
      method: 'GET',
      path: /^IncomingPhoneNumbers$/,
      answer(params) {
        const rows = owned.filter((each) =>
          String(each.phone_number).includes(params.get('PhoneNumber') ?? ''),
        );
        return pageOf(
          resourceUri(accountSid, 'IncomingPhoneNumbers'),
          'incoming_phone_numbers',
          rows,
          params,
        );
      },
    },
    { method: 'GET', path: one, answer: (_params, sid) => find(sid) },
    {
      method: 'POST',
      path: one,
      answer(params, sid) {
        const changes: Record<string, string | null> = {};
        for (const [name, rule] of Object.entries(SETTINGS)) {
          const value = params.get(name);
          if (value === null) continue;
          checkValue(name, value, rule);
          changes[fieldOf(name)] = value || null;
        }
        return Object.assign(find(sid), changes);
      },
    },
  ];
}
