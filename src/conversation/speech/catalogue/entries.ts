import { type Definition, type Site, type Template, transitionsOf } from '../../../contracts/definition.js';
import { readList } from '../../../language/attribute-values.js';
import type { Place } from '../../../language/tree.js';
import { languageOf } from '../../machine/world.js';
import { answerId, BUILT_IN_PHRASE, baseOf, examplesId, hasWords, messageOf } from '../translation.js';

/** Something that a caller hears or may say. */
export interface Entry {
  readonly places: Place[];
  /** It works untranslated: it is yes or no, or it is written in the wanted language already. */
  readonly optional: boolean;
}

/** Everything in a flow that can be translated into a language, by its id, in the order of the script. */
export function entriesOf({ states, meta }: Definition, language = ''): Map<string, Entry> {
  const found: { id: string; at: Place; optional: boolean }[] = [];
  const native = ({ scope = 0 }: Site): boolean =>
    baseOf(languageOf(meta.scopes[scope] ?? {})) === baseOf(language);
  const heard = (template: Template, site: Site): void => {
    const message = messageOf(template);
    if (hasWords(message)) found.push({ id: message.id, at: site.at, optional: native(site) });
  };
  for (const state of Object.values(states)) {
    for (const action of [
      ...(state.entry ?? []),
      ...transitionsOf(state).flatMap(([, { actions = [] }]) => actions),
    ]) {
      if (action.type === 'say') heard(action.params.parts, action.params);
      else if (action.type === 'play') heard(action.params.text, action.params);
    }
    const choose = state.meta.wait?.kind === 'prompt' && state.meta.wait.choose;
    if (choose) heard(choose.label, choose);
    const collect = state.meta.wait?.kind === 'prompt' ? state.meta.wait.collect : undefined;
    const unit = collect?.attributes?.unit;
    if (unit) found.push({ id: answerId(readList(unit)), at: collect.at, optional: native(state.meta) });
    for (const { phrases, examples, at } of state.meta.wait?.options ?? []) {
      const optional = native(state.meta) || phrases.every((phrase) => BUILT_IN_PHRASE.test(phrase));
      if (phrases.length) found.push({ id: answerId(phrases), at, optional });
      if (examples?.[0])
        found.push({ id: examplesId(examples), at: examples[0].at, optional: native(state.meta) });
    }
  }

  const entries = new Map<string, Entry>();
  found.sort(
    ({ at: a }, { at: b }) =>
      Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line || a.column - b.column,
  );
  for (const { id, at, optional } of found) {
    const entry = entries.get(id) ?? { optional, places: [] };
    const last = entry.places.at(-1);
    if (last?.line !== at.line || last.file !== at.file) entry.places.push(at);
    entries.set(id, entry);
  }
  return entries;
}
