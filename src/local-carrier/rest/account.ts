import { pageOf, type RestRoute, resourceUri } from './route.js';

/** An MP3 frame with nothing after its header is 26 ms of silence. */
const SILENT_FRAME = Buffer.concat([Buffer.from([0xff, 0xfb, 0x90, 0xc0])], 417);

/** The account itself, its verified caller IDs, and its recordings, each of which is a second of silence. */
export function accountRoutes(accountSid: string, trial: boolean, verified: string[]): RestRoute[] {
  return [
    {
      method: 'GET',
      path: /^Recordings\/RE[\da-f]{32}\.mp3$/,
      answer: () => Buffer.alloc(38 * SILENT_FRAME.length, SILENT_FRAME),
    },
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
