import type { Affected, Attribute } from '../contracts/plugin.js';
import type { Setting } from './scope.js';

const PLACES: Readonly<Record<Affected, string>> = {
  flow: "Put it at the top level of the flow's own script.",
  prompts: 'Put it in a [[prompt]], or around one.',
  speech: 'Put it around the words that it is for.',
  values: 'Put it around the lookups and conditions that it is for.',
  variables: 'Put it around the [[set]] that it is for.',
};

/** Where an attribute that nothing has used belongs; undefined when it is well placed after all. */
export function whyIdle(
  { name, scope, declared }: Setting,
  declarations: ReadonlyMap<string, readonly Attribute[]>,
): string | undefined {
  const { tag } = scope.element;
  const takes = [...declarations].filter(([, all]) => all.some(({ on }) => on?.includes(tag)));
  const instead = takes.length ? ` [[${tag}]] takes: ${takes.map(([own]) => own).join(', ')}.` : '';
  if (!declared) {
    const homes = new Set(declarations.get(name)?.flatMap(({ on = [] }) => on.map((home) => `[[${home}]]`)));
    return `Put it directly in ${[...homes].join(' or ')}.${instead}`;
  }
  if (declared.on) return `This [[${tag}]] has no use for it, or another attribute overrules it.`;
  const [kind] = declared.affects ?? [];
  // The top of a file holds defaults, and a script that is imported may be a flow of its own.
  const isFile = scope.outer?.targets !== scope.targets;
  if (!kind || !scope.outer || (isFile && scope.imported)) return undefined;
  if (isFile) return "It holds only within this file. Move it to the flow's own script.";
  return `${PLACES[kind]}${instead}`;
}
