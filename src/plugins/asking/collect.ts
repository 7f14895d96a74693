import {
  type AnswerType,
  type Builder,
  type Collect,
  childrenOf,
  didYouMean,
  type Element,
  messageOf,
  type PluginContext,
  readAttribute,
  readLength,
  type Template,
} from '../../plugin.js';

export type Types = PluginContext['registered']['type'];
type Attributes = NonNullable<Collect['attributes']>;
type Collecting = Omit<Collect, 'event'>;

/** The collected value, as it is said back. */
export function readBackOf({ name, at, ...collect }: Collecting, types: Types): Template[number] {
  const { readBack } = types.get(collect.type) ?? {};
  const value = { name, at };
  if (!readBack) return value;
  return typeof readBack === 'string'
    ? { tag: 'say-as', params: readBack, content: [value] }
    : { tag: 'collect', params: collect, content: [value] };
}

/** The attributes that are written for a type. One that declares none is given all of them. */
function attributesFor(
  [name, type]: readonly [string, AnswerType],
  collect: Element,
  prompt: Element,
  script: Builder,
  types: Types,
): Attributes {
  const written = [prompt, collect]
    .flatMap((element) => childrenOf(element, '@'))
    .flatMap((element) => readAttribute(element.head?.text ?? '')?.name.toLowerCase() ?? []);
  const isOf = ({ attributes = {} }: AnswerType, attribute: string) => Object.hasOwn(attributes, attribute);
  const attributes: Record<string, string> = {};
  for (const attribute of new Set(written)) {
    const isOwn = !type.attributes || isOf(type, attribute);
    if (!isOwn && ![...types.values()].some((other) => isOf(other, attribute))) continue;
    const value = script.inside(collect, () => script.attribute(attribute)) ?? script.attribute(attribute);
    if (value === undefined) continue;
    const isBound = attribute === 'min' || attribute === 'max';
    if (isOwn) attributes[attribute] = isBound && type.attributes ? value.toLowerCase() : value;
    else {
      const message = `"${value}" cannot be the ${attribute} of a ${name} answer, which has none. Remove it.`;
      script[isBound ? 'error' : 'warn']('bad-attribute', message, collect.at);
    }
  }
  for (const [attribute, value] of Object.entries(attributes)) {
    try {
      type.attributes?.[attribute]?.validate?.(value, attributes);
    } catch (error) {
      const message = `"${value}" cannot be the ${attribute} of a ${name} answer. ${messageOf(error)}`;
      script.error('bad-attribute', message, collect.at);
      delete attributes[attribute];
    }
  }
  return attributes;
}

/** Reads a `collect`, in the scope of its prompt. */
export function collectOf(
  collect: Element,
  prompt: Element,
  script: Builder,
  types: Types,
): Collecting | undefined {
  const { words, at } = collect;
  const [name, kind] = words;
  if (!name || !kind) return undefined;
  const type = kind.text.toLowerCase();
  const declared = types.get(type);
  if (!declared) {
    const known = [...types.keys()];
    const mend = didYouMean(kind.text, known, `The types are: ${known.join(', ')}.`);
    script.error('bad-value', `collect has no type "${kind.text}". ${mend}`, kind.at);
    return { name: script.variable(name), type: 'text', at };
  }
  const { length, min, max, ...attributes } = attributesFor([type, declared], collect, prompt, script, types);
  return {
    name: script.variable(name),
    type,
    ...(length && { length: readLength(length) }),
    ...(min && { min }),
    ...(max && { max }),
    ...(Object.keys(attributes).length > 0 && { attributes }),
    at,
  };
}
