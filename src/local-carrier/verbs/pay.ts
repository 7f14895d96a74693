import { isLoopback, newSid } from '../identifiers.js';
import type { Line } from '../line.js';
import { address, anyText, checkValue, flag, matching, oneOf, type Value, whole } from '../schema.js';
import { CALLER_HUNG_UP, conclude, type Verb, webhookIn } from '../verb.js';
import type { Tag } from '../xml.js';

/** The processors' usual test cards. Any other number with a right check digit is charged too. */
const GOOD_CARD = '4242424242424242';
const DECLINED_CARD = '4000000000000002';

type Card = Partial<Record<'number' | 'expiry' | 'code' | 'postal', string>>;

function hasCheckDigit(number: string): boolean {
  const doubled = (digit: number, place: number): number =>
    place % 2 ? ((digit * 2) % 10) + Math.floor(digit / 5) : digit;
  return (
    [...number].reverse().reduce((sum, digit, place) => sum + doubled(Number(digit), place), 0) % 10 === 0
  );
}

const QUESTIONS: [part: keyof Card, name: string, accepts: (keys: string) => boolean][] = [
  ['number', 'credit card number', (keys) => /^\d{13,19}$/.test(keys) && hasCheckDigit(keys)],
  ['expiry', 'expiration date', (keys) => /^(0[1-9]|1[0-2])\d\d$/.test(keys)],
  ['code', 'security code', (keys) => /^\d{3,4}$/.test(keys)],
  ['postal', 'postal code', (keys) => /^\d{3,10}$/.test(keys)],
];

const amount: Value = {
  expected: 'a decimal from 0 to 1000000',
  accepts: (value) => /^\d+(\.\d+)?$/.test(value) && Number(value) <= 1_000_000,
};

/** Asks for each part of a card. Gives the card, or else the Result that ends the payment. */
async function capture({ attributes }: Tag, line: Line): Promise<Card | string> {
  const { maxAttempts = 1, timeout = 5, securityCode, postalCode = 'true' } = attributes;
  const card: Card = {};
  for (const [part, name, accepts] of QUESTIONS) {
    if ((part === 'code' && securityCode === 'false') || (part === 'postal' && postalCode !== 'true'))
      continue;
    for (let attempt = 0; card[part] === undefined; attempt++) {
      if (attempt === Number(maxAttempts)) return 'too-many-failed-attempts';
      const text = `${attempt ? 'That was not right. ' : ''}Please enter your ${name}.`;
      line.emit({ type: 'say', text, voice: 'woman', language: 'en-US' });
      const act = await line.wait('pay');
      if (act.type === 'hang-up') return 'caller-hung-up';
      if (act.type === 'answer') {
        if (act.result !== 'completed' && act.result !== 'declined') return 'internal-error';
        return {
          number: act.result === 'completed' ? GOOD_CARD : DECLINED_CARD,
          expiry: '1239',
          code: '737',
          postal: '94107',
        };
      }
      const keys = act.type === 'press' ? act.keys.replace(/#$/, '') : '';
      if (keys.includes('*')) return 'caller-interrupted-with-star';
      line.seconds += keys ? 1 : Number(timeout);
      if (accepts(keys)) card[part] = keys;
    }
  }
  return card;
}

/** Charges a card, and gives what the action is told. As at Twilio, the expiry date and postal code are not masked. */
function charge(
  { number = '', expiry = '', code = '', postal = '' }: Card,
  { attributes }: Tag,
  line: Line,
): Record<string, string> {
  const { chargeAmount = '0', currency = 'usd' } = attributes;
  const shown = {
    PaymentMethod: 'credit-card',
    PaymentCardNumber: number.slice(-4).padStart(number.length, 'x'),
    PaymentCardType: { 3: 'amex', 4: 'visa' }[number.charAt(0)] ?? 'mastercard',
    ExpirationDate: expiry,
    SecurityCode: 'x'.repeat(code.length),
    PaymentCardPostalCode: postal,
  };
  if (number === DECLINED_CARD)
    return {
      ...shown,
      Result: 'payment-connector-error',
      PaymentError: 'Your card was declined.',
      ConnectorError: 'card_declined',
    };
  if (!Number(chargeAmount)) return { ...shown, Result: 'success', PaymentToken: newSid('tok_') };
  const confirmation = newSid('ch_').slice(0, 15);
  line.emit({ type: 'charge', amount: chargeAmount, currency, confirmation });
  return { ...shown, Result: 'success', PaymentConfirmationCode: confirmation };
}

/** Takes a card by keys. Nothing marks a repeat, so each Pay that runs charges again. */
export const pay: Verb = {
  attributes: {
    action: address,
    chargeAmount: amount,
    currency: matching(/^[a-z]{3}$/, 'a currency such as usd'),
    description: anyText,
    input: oneOf('dtmf'),
    language: oneOf(...'en-AU en-CA en-GB en-IN en-US es-ES es-MX fr-CA fr-FR de-DE it-IT'.split(' ')),
    maxAttempts: whole(1, 3),
    paymentConnector: anyText,
    paymentMethod: oneOf('credit-card'),
    postalCode: anyText,
    securityCode: flag,
    timeout: whole(1),
    tokenType: oneOf('one-time', 'reusable', 'payment-method'),
  },

  async run(tag, scene) {
    const { line } = scene;
    const { chargeAmount = '0', currency = 'usd' } = tag.attributes;
    const { url } = webhookIn(tag, 'action', scene) ?? scene;
    checkValue('<Pay> action', url.href, {
      expected: 'an https URL',
      accepts: () => url.protocol === 'https:' || isLoopback(url),
    });
    line.emit({ type: 'pay', amount: chargeAmount, currency });
    const card = await capture(tag, line);
    const params = typeof card === 'string' ? { Result: card } : charge(card, tag, line);
    return conclude(scene, { url, params }, card === 'caller-hung-up' ? CALLER_HUNG_UP : undefined);
  },
};
