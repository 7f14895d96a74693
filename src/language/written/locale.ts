import { memoize } from '../memoize.js';

/** A value for the eye and for the ear. */
export interface Reading {
  /** What a text channel shows. */
  written: string;
  /** Plain text that a voice reads as a person would, with no SSML. */
  spoken: string;
  /** The SSML `say-as` value, when every voice with SSML reads `written` rightly inside it. */
  interpretAs?: string;
}

/** A language tag taken apart, with its formatters. */
export interface Locale {
  tag: string;
  /** `es` for `es-MX`. */
  base: string;
  /** The tag's country, or the likeliest one for its language. */
  region: string;
  decimalComma: boolean;
  number(decimal: string, options: Intl.NumberFormatOptions): string;
  /** Formats a wall-clock time that is given as if it were in UTC. */
  date(time: number, options: Intl.DateTimeFormatOptions): string;
}

/** The locale of a language tag. One that Intl does not know formats as `en-US`, whatever the host's is. */
export const localeOf: (language: string) => Locale = memoize((language) => {
  const tag = parseTag(language);
  const tags = [tag.toString(), 'en-US'];
  const numbers = memoize((options) => new Intl.NumberFormat(tags, JSON.parse(options)));
  const dates = memoize(
    (options) => new Intl.DateTimeFormat(tags, { ...JSON.parse(options), timeZone: 'UTC' }),
  );
  return {
    tag: tag.toString(),
    base: tag.language,
    region: tag.maximize().region ?? 'US',
    decimalComma: numbers('{}').format(0.5).includes(','),
    // Given as text, a number keeps the digits that a double would lose.
    number: (decimal, options) =>
      plainSpaces(numbers(JSON.stringify(options)).format(decimal as `${number}`)),
    date: (time, options) => plainSpaces(dates(JSON.stringify(options)).format(time)),
  };
});

function parseTag(language: string): Intl.Locale {
  try {
    return new Intl.Locale(language.trim().replaceAll('_', '-'));
  } catch {
    return new Intl.Locale('en-US');
  }
}

/** One of Intl's non-breaking spaces would make a whole SMS Unicode, and halve its room. */
function plainSpaces(text: string): string {
  return text.replace(/[\u00a0\u202f]/g, ' ');
}
