import { Fault } from './fault.js';
import { anyText, languageTag, matching, oneOf, type Shape, type Value } from './schema.js';
import { childrenOf, type Tag } from './xml.js';

const breakTime: Value = {
  expected: 'at most 10s, such as 500ms',
  accepts(value) {
    const [, amount, unit] = /^(\d+(?:\.\d+)?)(ms|s)$/.exec(value) ?? [];
    return Number(amount) <= (unit === 's' ? 10 : 10_000);
  },
};

function needs(attribute: string): (tag: Tag) => void {
  return (tag) => {
    if (!tag.attributes[attribute]) throw new Fault(13520, `<${tag.name}> needs the attribute ${attribute}.`);
  };
}

function container(attributes: Record<string, Value>, check?: Shape['check']): Shape {
  return {
    attributes,
    check,
    text: true,
    get children() {
      return SSML;
    },
  };
}

/** The SSML that Say may hold. */
export const SSML: Record<string, Shape> = {
  break: {
    attributes: {
      time: breakTime,
      strength: oneOf('none', 'x-weak', 'weak', 'medium', 'strong', 'x-strong'),
    },
  },
  emphasis: container({ level: oneOf('strong', 'moderate', 'reduced') }),
  lang: container({ 'xml:lang': languageTag }, needs('xml:lang')),
  p: container({}),
  s: container({}),
  w: container({ role: anyText }),
  prosody: container({
    rate: matching(
      /^((x-)?(slow|fast)|medium|default|\d+(\.\d+)?%)$/,
      'x-slow to x-fast, or like 85%',
      13513,
    ),
    volume: matching(
      /^(silent|(x-)?(soft|loud)|medium|default|[+-]\d+(\.\d+)?dB)$/,
      'silent to x-loud, or like -6dB',
    ),
    pitch: matching(
      /^((x-)?(low|high)|medium|default|[+-]?\d+(\.\d+)?(%|st))$/,
      'x-low to x-high, or like +5%',
    ),
  }),
  phoneme: { text: true, attributes: { alphabet: oneOf('ipa', 'x-sampa'), ph: anyText }, check: needs('ph') },
  sub: { text: true, attributes: { alias: anyText }, check: needs('alias') },
  'say-as': {
    text: true,
    check: needs('interpret-as'),
    attributes: {
      'interpret-as': oneOf(
        ...'characters spell-out cardinal number ordinal digits fraction unit'.split(' '),
        ...'date time address expletive telephone'.split(' '),
      ),
      format: oneOf(...'mdy dmy ymd md dm ym my d m y yyyymmdd'.split(' ')),
    },
  },
};

/** The SSML used inside a tag, as `tag` and `tag attribute`. */
export function featuresIn(tag: Tag): string[] {
  return childrenOf(tag).flatMap((child) => [
    child.name,
    ...Object.keys(child.attributes).map((name) => `${child.name} ${name}`),
    ...featuresIn(child),
  ]);
}

function flatten(tag: Tag, render: (child: Tag, inside: string) => string): string {
  return tag.content
    .map((part) => (typeof part === 'string' ? part : render(part, flatten(part, render))))
    .join('');
}

/** A tag's content without the markup. */
export function writtenText(tag: Tag): string {
  return flatten(tag, (_child, inside) => inside);
}

/** A tag's content with the markup, for measuring. */
export function markedUpText(tag: Tag): string {
  return flatten(tag, ({ name, attributes }, inside) => {
    const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${value}"`);
    return `<${name}${pairs.join('')}${inside ? `>${inside}</${name}>` : '/>'}`;
  });
}

/** What a listener hears of a tag's content. */
export function spokenText(tag: Tag): string {
  const text = flatten(tag, ({ name, attributes }, inside) =>
    ['break', 'p', 's'].includes(name) ? ` ${inside} ` : (attributes.alias ?? inside),
  );
  return text.replace(/[ \t\r\n]+/g, ' ').trim();
}
