import { elseOf } from '../contracts/clauses.js';
import type { State } from '../contracts/definition.js';
import { fieldsOf, type HandoverDefinition, type HandoverResult } from '../contracts/handover.js';
import type { Plugin } from '../contracts/plugin.js';
import { standardPlugin } from '../contracts/standard-plugin.js';
import type { Tag } from '../contracts/tag.js';
import { languageOf } from '../conversation/machine/world.js';
import { baseOf } from '../conversation/speech/translation.js';
import { currencyOf } from '../language/written/currencies.js';
import { localeOf } from '../language/written/locale.js';
import { moneyIn } from './say-as/money.js';

const MOST = 1_000_000;
/** The languages in which Twilio asks for a card. The first of each stands in for other countries. */
const LANGUAGES = [
  'en-US',
  'en-AU',
  'en-CA',
  'en-GB',
  'en-IN',
  'es-ES',
  'fr-FR',
  'fr-CA',
  'de-DE',
  'it-IT',
] as const;

type Settings = { language: string; currency: string; connector?: string; description?: string };

/** An amount is read as `say-as money` reads it, so the caller is charged what they were told. */
function chargeOf(text: string, language: string, currency: string) {
  const money = moneyIn(text, localeOf(language), currency);
  // Twilio takes an amount of 0 for a request to keep the card.
  return money && Number(money.amount) > 0 && Number(money.amount) <= MOST ? money : undefined;
}

const pay: Tag = {
  description:
    'The carrier takes a card. NAME gets its confirmation and last4, and pay.result says how it went.',
  words: ['NAME', 'AMOUNT'],
  body: false,
  clauses: ['else'],
  compile(element, script) {
    const [target, word] = element.words;
    if (!target || !word) return;
    const language = languageOf({ language: script.attribute('language') ?? 'en-US' });
    const currency = script.attribute('currency')?.toUpperCase() ?? currencyOf(language);
    const amount = script.text(word.nodes);
    if (amount.every((part) => typeof part === 'string')) {
      const text = amount.join('');
      const mend = /^[a-z]/i.test(text)
        ? `For a variable, write [[$ ${text}]].`
        : 'Write it like 42.50, above 0 and at most 1,000,000.';
      const charge = chargeOf(text, language, currency);
      if (!charge?.exact) script.error('bad-value', `"${text}" is not an amount to charge. ${mend}`, word.at);
    }
    const name = script.variable(target);
    // Going on without an else would thank the caller for a payment that failed.
    const apologise = (): void => {
      script.message('cannotPay');
      script.exit();
    };
    script.afterwards(({ states }) => {
      const transcribes = ({ meta: { wait } }: State): boolean =>
        wait?.kind === 'handover' && wait.tag === 'record' && Boolean(fieldsOf(wait.params).transcribe);
      const message =
        'A payment needs PCI mode, in which Twilio transcribes nothing, and this flow transcribes a message. Remove one.';
      if (Object.values(states).some(transcribes)) script.warn('bad-value', message, element.at);
    });
    script.assign(name, { text: [] });
    script.handOver('pay', {
      args: [amount],
      params: {
        language,
        currency,
        connector: script.attribute('connector'),
        description: script.attribute('description'),
      },
      sets: [name, 'pay'],
      on: { failed: elseOf(element, script) ?? apologise },
    });
  },
};

const failure = (result: string, detail: string): HandoverResult => ({
  result: 'failed',
  detail,
  variables: { pay: { result } },
});

const PAID = { result: 'done', variables: { pay: { result: 'paid' } } };
const FAILURES = {
  failed: failure('failed', 'validation-error'),
  declined: failure('declined', 'payment-connector-error'),
  invalid: failure('invalid', 'too-many-failed-attempts'),
  cancelled: failure('cancelled', 'caller-interrupted-with-star'),
  unknown: failure('unknown', 'no-result'),
};

const payHandover: HandoverDefinition = {
  once: true,
  secret: true,
  async twiml({ response, args: [text = ''], params, switchedLanguage, action, warn }) {
    const { currency, connector, description, language: written } = params as Settings;
    const language = (await switchedLanguage()) ?? written;
    const charge = chargeOf(text, language, currency);
    if (!charge) {
      warn('No card was asked for, because the amount is not a number above 0 and at most 1,000,000.');
      return failure('failed', 'bad-amount');
    }
    response.pay({
      action,
      chargeAmount: charge.amount,
      currency: charge.currency.toLowerCase(),
      ...(connector && { paymentConnector: connector }),
      ...(description && { description }),
      language:
        LANGUAGES.find((each) => each === language) ??
        LANGUAGES.find((each) => baseOf(each) === baseOf(language)) ??
        'en-US',
      // Elsewhere a postal code may have letters, which cannot be keyed.
      postalCode: String(charge.currency === 'USD'),
      maxAttempts: 3,
      timeout: 10,
    });
    // Twilio's page also says that running out of attempts goes on to the next verb.
    response.redirect({ method: 'POST' }, action);
    return undefined;
  },
  // The request also has the expiry date and the postal code, unmasked. Only what is named here is kept.
  result({ Result, PaymentConfirmationCode: confirmation = '', PaymentCardNumber = '' }) {
    const last4 = /\d{4}$/.exec(PaymentCardNumber)?.[0] ?? '';
    if (Result === 'success') return { ...PAID, value: { confirmation, last4 } };
    return Object.values(FAILURES).find(({ detail }) => detail === Result) ?? FAILURES.unknown;
  },
  results: { paid: { ...PAID, value: { confirmation: 'ch_test', last4: '4242' } }, ...FAILURES },
};

export const payPlugin = (): Plugin =>
  standardPlugin(
    'pay',
    { name: 'Pay', description: 'Card payments, taken by the carrier.', usage: '[[pay receipt 42.50]]' },
    {
      tags: { pay },
      install({ register }) {
        register.handover('pay', payHandover);
        register.attribute('connector', {
          description: 'The name of a Pay Connector in the Twilio console.',
          on: ['pay'],
        });
        register.attribute('description', {
          description: 'What the payment is for, as the processor shows it.',
          on: ['pay'],
        });
      },
    },
  );
