import { dayOf, localMoment, parseTime } from '../../language/written/dates.js';
import type { Locale, Reading } from '../../language/written/locale.js';

type Zone = { readonly timezone?: string };

/** `2027-01-05` as January 5, 2027. A date that could be either of two days has no reading. */
export function readDate(value: string, locale: Locale, { timezone }: Zone): Reading | undefined {
  const day = dayOf(localMoment(value, locale.tag, timezone)?.days ?? {});
  if (day === undefined) return undefined;
  const text = locale.date(Date.parse(day), { dateStyle: 'long' });
  const written = locale.base === 'fr' ? text.replace(/^1 /, '1er ') : text;
  return { written, spoken: written };
}

/** `15:30` as 3:30 PM. */
export function readTime(value: string, locale: Locale, { timezone }: Zone): Reading | undefined {
  const seconds = parseTime(value) ?? localMoment(value, locale.tag, timezone)?.seconds;
  if (seconds === undefined) return undefined;
  const minutes = Math.floor(seconds / 60);
  const written = locale.date(minutes * 60_000, { timeStyle: 'short' });
  return { written, spoken: spokenTime(Math.floor(minutes / 60), minutes % 60, locale.base) ?? written };
}

function spokenTime(hour: number, minute: number, language: string): string | undefined {
  const onDial = hour % 12 || 12;
  const past = minute ? ` ${minute}` : '';
  switch (language) {
    case 'en':
      return `${onDial}${minute ? `:${String(minute).padStart(2, '0')}` : ''} ${hour < 12 ? 'AM' : 'PM'}`;
    case 'es':
      return `${onDial === 1 ? 'una' : onDial}${past && ` y${past}`} ${spanishPartOfDay(hour)}`;
    case 'fr':
      return (['minuit', 'une heure'][hour] ?? (hour === 12 ? 'midi' : `${hour} heures`)) + past;
    case 'de':
      return `${hour === 1 ? 'ein' : hour} Uhr${past}`;
    default:
      return undefined;
  }
}

function spanishPartOfDay(hour: number): string {
  if (hour === 0 || hour >= 20) return 'de la noche';
  if (hour === 12) return 'del mediodía';
  if (hour < 6) return 'de la madrugada';
  return hour < 12 ? 'de la mañana' : 'de la tarde';
}
