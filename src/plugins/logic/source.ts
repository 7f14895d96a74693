import { type Builder, type Element, within } from '../../plugin.js';

export type Source = Parameters<Builder['assign']>[1];

/** Whether text reads like `+= 1` or `count + 1`. */
const isMeantAsSum = (name: string, text: string): boolean =>
  /^([-+*/:]=|: )/.test(text) || (text.startsWith(name) && /^ ?[-+*/] ?\d+$/.test(text.slice(name.length)));

/** The value of a `set` or a `field`: its text, or after `=` an expression. */
export function sourceOf({ tag, words: [word], children }: Element, script: Builder): Source {
  const name = word?.text ?? '';
  const [first, second] = children;
  if (first?.type !== 'text' || !first.text.startsWith('=')) {
    if (first?.type === 'text' && isMeantAsSum(name, first.text)) {
      const message = `This sets "${name}" to the text "${first.text}". To work a value out, write [[${tag} ${name} = …]].`;
      script.warn('bad-expression', message, first.at);
    }
    return { text: script.text() };
  }
  if (second) {
    const message = `An expression holds no elements. Write a name as it is: [[${tag} total = price * 2]].`;
    script.error('bad-expression', message, second.at);
  }
  const value = second ? undefined : script.expression(first.text.slice(1), within(first.at, 1, 1));
  return value ? { value } : { text: [] };
}
