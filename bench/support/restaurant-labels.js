// Restaurants-8k labels the words that give a value. This works out the value of those words, without the product.
import { casual } from 'chrono-node';

/** The sentences speak of 2018. */
export const NOW = Date.UTC(2018, 3, 2, 12);

const NUMBERS =
  `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
  seventeen eighteen nineteen twenty`.split(/\s+/);
const inFigures = (text) =>
  text
    .toLowerCase()
    .trim()
    .replace(/[a-z]+/g, (word) => (NUMBERS.includes(word) ? NUMBERS.indexOf(word) : word));

function people(span) {
  const members = inFigures(span)
    .split(/,|\band\b|\bplus\b|&/)
    .filter((member) => member.trim());
  const size = (member) => Number(/\d+/.exec(member)?.[0] ?? 1) * (/couple/.test(member) ? 2 : 1);
  return members.reduce((sum, member) => sum + size(member), 0);
}

function date(span) {
  const today = new Date(2018, 3, 2, 12);
  const readings = casual.parse(inFigures(span), today, { forwardDate: true }).map(({ start }) => start);
  const found = readings.find((reading) => reading.isCertain('month')) ?? readings[0];
  const [, day] = /^(?:the )?(\d\d?)(?:st|nd|rd|th)$/.exec(inFigures(span)) ?? [];
  const parts = found
    ? ['year', 'month', 'day'].map((part) => found.get(part))
    : [2018, day < 2 ? 5 : 4, day];
  return parts.map((part) => String(part).padStart(2, '0')).join('-');
}

/** Minutes since midnight, and whether the words tell which half of the day. */
function time(span) {
  const text = inFigures(span).replace(/\b(?:noon|midday)\b/, '12 pm');
  const [, minutes, way] = /(quarter|half|\d+) (past|after|to|till?) \d/.exec(text) ?? [];
  const shift = ({ quarter: 15, half: 30 }[minutes] ?? Number(minutes ?? 0)) * (/^t/.test(way) ? -1 : 1);
  const [, hour, past = 0] = /(\d\d?)(?:[:. ]?(\d\d))?\D*$/.exec(text) ?? [];
  const late = /p\.?m|afternoon|evening|night/.test(text);
  const settled = late || /a\.?m\b|morning/.test(text);
  return {
    minutes: (settled ? (hour % 12) + (late ? 12 : 0) : hour) * 60 + Number(past) + shift,
    settled: settled || hour > 12,
  };
}

export const labelValue = (slot, span) => ({ people, date, time, name: (text) => text })[slot](span);

export function sameValue(slot, wanted, got) {
  if (slot !== 'time') return String(wanted).trim().toLowerCase() === String(got).toLowerCase();
  const [hour, minute] = got.split(':').map(Number);
  return (hour * 60 + minute - wanted.minutes) % (wanted.settled ? 1440 : 720) === 0;
}
