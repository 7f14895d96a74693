import { deadlineOf, failureOf } from '../../contracts/clauses.js';
import type { Registered } from '../../contracts/plugin.js';
import type { Tag } from '../../contracts/tag.js';
import type { Variables } from '../../contracts/turn.js';
import { writtenText } from '../../conversation/secrets.js';
import { didYouMean } from '../../language/suggest.js';

export const elseTag: Tag = { description: 'What happens otherwise, or on failure.', clause: true };

export function actionTag(actions: Registered['action']): Tag {
  return {
    description: "Runs a plugin's action. go and exit are built in.",
    words: ['NAME', 'ARGUMENTS...'],
    body: false,
    clauses: ['else'],
    compile(element, script) {
      const [word, ...args] = element.words;
      const name = word?.text.toLowerCase() ?? '';
      const action = actions.get(name);
      const [first, second] = args;
      if (action) {
        const sets = typeof action === 'function' ? [] : (action.sets ?? []).map((set) => set.toLowerCase());
        const on = { failed: failureOf(element, script) };
        script.effect({
          args: args.map(({ nodes }) => script.text(nodes)),
          params: name,
          sets,
          on,
          ...deadlineOf(script),
        });
      } else if (name === 'exit' && !first) script.exit();
      else if (name === 'go' && first && !second) script.jump(first);
      else if (name === 'exit' || name === 'go') {
        script.error('missing-word', `Write [[action ${name === 'go' ? 'go TARGET' : name}]].`, element.at);
      } else {
        const mend = didYouMean(
          name,
          ['go', 'exit', ...actions.keys()],
          'A plugin adds one with register.action.',
        );
        script.error('unknown-action', `There is no action "${word?.text}". ${mend}`, word?.at ?? element.at);
      }
    },
    async run({ args, params, values, takeResult, ...context }) {
      const action = actions.get(String(params));
      if (!action) throw new Error('its plugin is no longer installed');
      const given = { ...context, args: args.map(writtenText) };
      const result = await (typeof action === 'function' ? action(given) : action.run(given));
      return result && typeof result === 'object' && !Array.isArray(result)
        ? (result as Variables)
        : undefined;
    },
  };
}
