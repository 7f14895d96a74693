import { held, type Site } from './expressions.js';
import { setting } from './flow.js';
import { attribute, block, element, quoted } from './markup.js';
import { languageIn } from './say.js';
import type { Section } from './section.js';
import { termOf } from './templates.js';

/** Studio's event for each `pay.result`, and the `Result` that it gives with it. */
const FAILURES = [
  ['invalid', 'maxFailedAttempts', 'too-many-failed-attempts'],
  ['cancelled', 'payInterrupted', 'caller-interrupted-with-star'],
  ['failed', 'validationError', 'validation-error'],
] as const;

/** An attribute holds no lookup, so a setting that varies is left to be marked. */
function fixed(section: Section, property: string, name: string): string[] {
  const value = section.survey.withConstants(setting(section.widget, property));
  if (/\{[{%]/.test(value)) return [];
  section.setting(property);
  return value ? [attribute(name, value)] : [];
}

/** Capture Payments. Keeping a card for later, a bank account and a currency that varies have no equivalent. */
export function payment(section: Section): string[] | undefined {
  const { widget, survey } = section;
  const written = setting(widget, 'payment_amount');
  const varies = /\{[{%]/.test(written);
  const currency = survey.withConstants(setting(widget, 'currency')).toUpperCase() || 'USD';
  const charges = varies || (/^\d{1,6}(\.\d\d?)?$/.test(written) && Number(written) > 0);
  if (
    !charges ||
    !/^[A-Z]{3}$/.test(currency) ||
    !/^(credit-card|)$/i.test(setting(widget, 'payment_method'))
  )
    return undefined;
  for (const property of ['payment_amount', 'currency', 'payment_method']) section.setting(property);
  if (setting(widget, 'postal_code') === String(currency === 'USD')) section.setting('postal_code');
  const language = languageIn(section, 'language');
  if (language) section.attributes.set('language', language);

  const site: Site = { section, before: [] };
  const amount = varies ? element('$', held(termOf(written, site), site)) : written;
  const result = (text: string): string[] =>
    section.isRead('Result') ? [section.set(section.result('Result'), text)] : [];
  const waiting = section.onEnding('hangup', () => result('caller-hung-up'));
  const declined = section.next('providerError');
  const name = section.result();
  section.sets.add(name);
  section.yields = true;
  return [
    ...site.before,
    ...waiting,
    ...block(`pay ${name} ${amount}`, [
      attribute('currency', currency),
      ...fixed(section, 'payment_connector', 'connector'),
      ...fixed(section, 'description', 'description'),
      ...block('else', [
        ...FAILURES.map(([ours, event, theirs]) =>
          element('if pay.result =', quoted(ours), ...result(theirs), section.follow(event)),
        ),
        // The card may have been charged, so the caller must not be asked for it again.
        ...(survey.from(declined).has(widget) ? [element('if pay.result = "unknown"', '[[exit]]')] : []),
        ...result('payment-connector-error'),
        section.go(declined),
      ]),
    ]),
    ...result('success'),
    section.follow('success'),
  ];
}
