import { pageOf, type RestRoute, resourceUri } from './route.js';

/** The account itself, and its verified caller IDs. */
export function accountRoutes(accountSid: string, trial: boolean, verified: string[]): RestRoute[] {
  return [
    {
      method: 'GET',
      path: /^$/,
      answer: () => ({ sid: accountSid, status: 'active', type: trial ? 'Trial' : 'Full' }),
    },
    {
      method: 'GET',
      path: /^OutgoingCallerIds$/,
      answer(params) {
        const rows = verified
          .filter((number) => number === (params.get('PhoneNumber') ?? number))
          .map((number) => ({ account_sid: accountSid, phone_number: number }));
        return pageOf(resourceUri(accountSid, 'OutgoingCallerIds'), 'outgoing_caller_ids', rows, params);
      },
    },
  ];
}
