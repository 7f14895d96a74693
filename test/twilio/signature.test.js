import fc from 'fast-check';
import twilio from 'twilio';
import { expect, it } from 'vitest';
import { isSigned, signedFields } from '../../src/twilio/signature.js';

const text = fc.string({ unit: 'grapheme', maxLength: 12 });
const form = fc.dictionary(
  fc.stringMatching(/^[A-Za-z][\w.]{0,8}$/),
  fc.oneof(text, fc.array(text, { minLength: 2, maxLength: 3 })),
  { noNullPrototype: true },
);
const url = (port) =>
  fc
    .tuple(fc.constantFrom('http', 'https'), fc.stringMatching(/^\/[a-z/]{1,10}(\?[a-z]=[a-z0-9]{1,4})?$/))
    .map(([scheme, rest]) => `${scheme}://ivr.example.org${port}${rest}`);

it("accepts Twilio's published example", () => {
  const number = '+14158675310';
  const fields = signedFields({
    CallSid: 'CA1234567890ABCDE',
    Caller: number,
    From: number,
    Digits: '1234',
    To: '+18005551212',
  });
  expect(
    isSigned('12345', 'L/OH5YylLD5NRKLltdqwSvS0BnU=', 'https://example.com/myapp.php?foo=1&bar=2', fields),
  ).toBe(true);
});

it('agrees with the twilio package, for right and wrong signatures', () => {
  const tampering = fc.constantFrom('none', 'token', 'form', 'url', 'port');
  fc.assert(
    fc.property(fc.oneof(url(''), url(':8443')), form, tampering, (address, params, tampered) => {
      const signature = twilio.getExpectedTwilioSignature(
        tampered === 'token' ? 'other' : 'token',
        { url: `${address}x`, port: address.replace(':8443', '') }[tampered] ?? address,
        tampered === 'form' ? { ...params, _extra: '1' } : params,
      );
      expect(isSigned('token', signature, address, signedFields(params))).toBe(
        twilio.validateRequest('token', signature, address, params),
      );
    }),
    { seed: 2, numRuns: 500 },
  );
});
