import { askedBy, readWith } from '../contracts/answer-type.js';
import type { Action, Collect, PromptWait, Template } from '../contracts/definition.js';
import type { Registered } from '../contracts/plugin.js';
import { languageOf } from '../conversation/machine/world.js';
import { Translator } from '../conversation/speech/translation.js';
import { namedKeys } from './named-keys.js';
import { isGo, isPrompt, type Node } from './paths/graph.js';
import type { Rule } from './rule.js';

const wordsOf = (template: Template): string =>
  template
    .map((part) => (typeof part === 'string' ? part : part.content ? wordsOf(part.content) : ' x '))
    .join('');

/** What a prompt says as it asks, and as it asks again. */
function messageOf(prompt: Node): Action[] {
  const retries = prompt.out.filter((edge) => edge.transition.actions?.[0]?.type === 'missed' && !isGo(edge));
  const said = [prompt.state.entry ?? [], ...retries.map(({ transition }) => transition.actions ?? [])];
  // A message with branches has states of its own, which lead here from its `ask`.
  const before = new Set(prompt.state.entry ? [] : [prompt]);
  for (const node of before) {
    for (const edge of node.into) {
      const { actions = [] } = edge.transition;
      if (isPrompt(edge.from) || isGo(edge)) continue;
      said.push(actions);
      if (actions[0]?.type !== 'ask') before.add(edge.from);
    }
  }
  return said.flat();
}

function collects(collect: Collect, key: string, types: Registered['type']): boolean {
  const type = types.get(collect.type);
  if (key.endsWith('#') || !type) return true;
  try {
    return readWith(type, { ...askedBy(collect, 'en-US'), keys: key, speech: '', now: 0 }) !== undefined;
  } catch {
    // A type that has yet to load its libraries cannot tell.
    return key !== '*';
  }
}

function takes(
  { options, collect, choose }: PromptWait,
  offered: ReadonlySet<string>,
  key: string,
  types: Registered['type'],
): boolean {
  if (choose && /^\d+#?$|^#$/.test(key)) return true;
  if (offered.has(key) || offered.has(key.replace(/#$/, '')) || (collect && collects(collect, key, types)))
    return true;
  // Pound ends an entry of several keys.
  return key === '#' && options.some(({ keys }) => keys.some(({ length }) => length > 1));
}

/** A message that says to press a key which its prompt does not take. */
export const unofferedKey: Rule = ({ definition: { meta }, warn }, { graph }, registered) => {
  const translator = new Translator(meta.catalogues);
  const translations = Object.keys(meta.catalogues);
  for (const node of graph.nodes) {
    const { wait, scope = 0 } = node.state.meta;
    if (wait?.kind !== 'prompt') continue;
    const keyed = meta.scopes[scope]?.input?.toLowerCase() !== 'speech';
    const offered = new Set(wait.options.flatMap(({ keys }) => keys));
    for (const action of messageOf(node)) {
      if (action.type !== 'say' && action.type !== 'play') continue;
      const { at, scope: own = 0 } = action.params;
      const template = action.type === 'say' ? action.params.parts : action.params.text;
      const written = languageOf(meta.scopes[own] ?? {});
      const reported = new Set<string>();
      for (const wanted of [written, ...translations]) {
        const { parts, language } = translator.template(template, written, wanted);
        for (const key of namedKeys(wordsOf(parts), language)) {
          if ((keyed && takes(wait, offered, key, registered.type)) || reported.has(key)) continue;
          reported.add(key);
          const cause = keyed
            ? 'no response of the prompt has that key. Add it to one, or change the words.'
            : 'the prompt takes only speech. Change its [[@ input: …]], or the words.';
          warn(
            'unoffered-key',
            `${wanted === written ? 'This' : `The ${wanted} translation`} says to press ${key}, but ${cause}`,
            at,
          );
        }
      }
    }
  }
};
