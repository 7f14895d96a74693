import { InvalidArgumentError, Option } from 'commander';
import { isName } from '../language/attribute-values.js';

type Tree = Record<string, unknown>;

function withValue(tree: unknown, [key = '', ...rest]: readonly string[], value: string): Tree {
  const outer = typeof tree === 'object' ? (tree as Tree) : {};
  return {
    ...outer,
    [key]: rest.length ? withValue(Object.hasOwn(outer, key) ? outer[key] : {}, rest, value) : value,
  };
}

/** `--var name=value`, any number of times. A name with dots builds a record. */
export const varOption = (): Option =>
  new Option('--var <name=value>', 'give the script a variable; may be repeated').argParser(
    (text, before) => {
      const [, name = '', value = ''] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
      if (!isName(name.split('.', 1)[0] ?? '')) throw new InvalidArgumentError('Write it as name=value.');
      return withValue(before, name.split('.'), value);
    },
  );

export const figure = (count: number): string => count.toLocaleString('en-US');

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const printJson = (value: unknown): void => console.log(JSON.stringify(value, null, 2));
