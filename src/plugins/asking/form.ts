import { type Builder, type Element, isOn, type Node, type Tag } from '../../plugin.js';
import { confirm, handlersOf } from './prompt.js';

const HANDLERS = ['keyword', 'noinput', 'nomatch', 'giveup'];

const asks = (node: Node): boolean =>
  node.type === 'element' &&
  !HANDLERS.includes(node.tag) &&
  (node.tag === 'prompt' || node.children.some(asks));

function compile({ children, at }: Element, script: Builder): void {
  const confirms = isOn(script.attribute('confirm'));
  const [first, last] = [children.findIndex(asks), children.findLastIndex(asks) + 1];
  if (first < 0) {
    script.warn('no-responses', 'This form asks for nothing. Put a [[prompt]] with a [[collect]] in it.', at);
    script.body();
    return;
  }
  const outro = (): void => script.body(children.slice(last));
  const [giveup] = handlersOf('giveup', undefined, script);
  script.form({
    intro: () => script.body(children.slice(0, first)),
    questions: () => script.body(children.slice(first, last)),
    outro,
    ...(confirms && {
      confirm: ({ readBack, restart, discard }) =>
        confirm(script, {
          label: 'form',
          value: readBack,
          at,
          yes: outro,
          no: restart,
          // Values that the caller has not confirmed must not be acted on later.
          giveup:
            giveup &&
            (() => {
              discard();
              giveup();
            }),
        }),
    }),
  });
}

export const formTag: Tag = {
  description: 'Prompts whose values may be given together, in any order.',
  compile,
};
