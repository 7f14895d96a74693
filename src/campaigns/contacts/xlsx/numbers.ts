import { toText } from '../../../language/value.js';

const DAY = 86_400;
/** Days from each of a workbook's two epochs to 1970. */
const EPOCH_1900 = 25_569;
const EPOCH_1904 = 24_107;

/** A format code that stands for each built-in one that changes what a number means. */
export function builtInFormat(id: number): string {
  if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return 'h:mm';
  if ((id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)) return 'yyyy-mm-dd';
  return id === 9 || id === 10 ? '0%' : '';
}

/** Turns the numbers of one format into text: dates and times canonical, leading zeros and a leading plus kept. */
export function numberWriter(format: string, from1904: boolean): (value: number) => string {
  const [positive = ''] = format.split(';');
  const code = positive.replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|general/gi, '');
  const isDate = /[dy]|mmm/i.test(code);
  if (isDate || /[hs]/i.test(code)) {
    return (value) => {
      const seconds = Math.round((value - (from1904 ? EPOCH_1904 : EPOCH_1900)) * DAY);
      const moment = new Date(seconds * 1000);
      if (Number.isNaN(moment.getTime()) || moment.getUTCFullYear() > 9999) return toText(value);
      const [day = '', time = ''] = moment.toISOString().slice(0, 16).split('T');
      if (!isDate || value < 1) return time;
      return time === '00:00' ? day : `${day} ${time}`;
    };
  }
  if (code.includes('%')) return (value) => `${toText(value * 100)}%`;
  const plus = /^["\\]?\+/.test(positive) ? '+' : '';
  const digits = /^[+0 ()-]+$/.test(code) ? code.replace(/[^0]/g, '').length : 0;
  return (value) =>
    Number.isInteger(value) && value >= 0 ? plus + toText(value).padStart(digits, '0') : toText(value);
}
