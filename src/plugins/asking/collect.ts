import { type Builder, type Collect, didYouMean, type Element } from '../../plugin.js';

/** Each type's form for `min` and `max`, where it has an order. */
const BOUNDS: Readonly<Record<Collect['type'], { shape: RegExp; example: string } | undefined>> = {
  digits: { shape: /^\d+$/, example: '100' },
  number: { shape: /^-?\d+(\.\d+)?$/, example: '10' },
  money: { shape: /^-?\d+(\.\d+)?$/, example: '42.50' },
  date: { shape: /^(\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])|today)$/, example: '2027-01-05 or today' },
  time: { shape: /^([01]\d|2[0-3]):[0-5]\d$/, example: '09:00' },
  phone: undefined,
  text: undefined,
};

const TYPES = Object.keys(BOUNDS) as Collect['type'][];

export function readLength(text: string): { min: number; max: number } {
  const [, least, most = least] = /^(\d{1,4})(?:\s*(?:-|–|to|\.\.)\s*(\d{1,4}))?$/.exec(text) ?? [];
  const [min, max] = [Number(least), Number(most)];
  if (min >= 1 && max >= min) return { min, max };
  throw new Error(`"${text}" is not a length. Write one like 6, or 4-8.`);
}

/** Reads a `collect`. `setting` gives an attribute of the collect or of its prompt. */
export function collectOf(
  { words: [name, kind], at }: Element,
  script: Builder,
  setting: (attribute: string) => string | undefined,
): Omit<Collect, 'event'> | undefined {
  if (!name || !kind) return undefined;
  const type = TYPES.find((known) => known === kind.text.toLowerCase());
  if (!type) {
    const mend = didYouMean(kind.text, TYPES, `The types are: ${TYPES.join(', ')}.`);
    script.error('bad-value', `collect has no type "${kind.text}". ${mend}`, kind.at);
    return { name: script.variable(name), type: 'text', at };
  }

  const form = BOUNDS[type];
  const [min, max] = ['min', 'max'].map((bound) => {
    const value = setting(bound)?.toLowerCase();
    if (value === undefined || form?.shape.test(value)) return value;
    const mend = form ? `Write it like ${form.example}.` : 'Remove it, or use length.';
    script.error('bad-attribute', `"${value}" cannot be the ${bound} of a ${type} answer. ${mend}`, at);
    return undefined;
  });
  const ordered = type === 'date' || type === 'time' ? String : Number;
  if (min && max && min !== 'today' && max !== 'today' && ordered(min) > ordered(max)) {
    script.error('bad-attribute', `No answer is at least ${min} and at most ${max}. Swap them.`, at);
  }
  const length = setting('length');
  return {
    name: script.variable(name),
    type,
    ...(length && { length: readLength(length) }),
    ...(min && { min }),
    ...(max && { max }),
    at,
  };
}
