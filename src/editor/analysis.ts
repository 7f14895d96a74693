// Compiles a script for an editor. It watches what each tag asks of the builder, so it learns the names in a
// plugin's tags as it does those in the standard ones.

import { draft, type Origin } from '../compiler/compile.js';
import { type Definition, lookupsIn } from '../contracts/definition.js';
import type { Registry } from '../contracts/registry.js';
import type { Builder, Loader, Tag } from '../contracts/tag.js';
import { type Diagnostic, ScriptError } from '../language/diagnostic.js';
import type { Element, Place, Word } from '../language/tree.js';

/** Something that a tag did with a name. */
export interface Mention {
  readonly kind:
    | 'section'
    | 'location'
    | 'jump'
    | 'set'
    | 'lookup'
    | 'expression'
    /** A variable that an effect reads by its name, as a request does with `send`. */
    | 'sent'
    | 'prompt'
    | 'attribute'
    | 'file'
    | 'include'
    | 'import';
  /** The name, or an expression's text. */
  readonly text: string;
  readonly at: Place;
  /** An attribute's value, or the file that is meant. */
  readonly value?: string;
}

export interface Analysis {
  /** The checks run when this is first read, so what needs only names does not wait for them. */
  readonly diagnostics: readonly Diagnostic[];
  /** As much of the machine as could be built. */
  readonly definition: Definition | undefined;
  /** Every file that was looked for. */
  readonly files: readonly string[];
  readonly mentions: readonly Mention[];
}

type Note = (mention: Mention) => void;

/** `base`, with some members replaced. A plugin's object may keep its methods on a prototype. */
const overriding = <T extends object>(base: T, members: Partial<T>): T =>
  Object.assign(Object.create(base), base, members);

/** `here` gives the place of the element that is being compiled. */
function watchedBuilder(script: Builder, here: () => Place, note: Note): Builder {
  const noted = (kind: Mention['kind'], word: Word): Word => {
    note({ kind, text: word.text, at: word.at });
    return word;
  };
  return overriding(script, {
    section: (name, block) => script.section(noted('section', name), block),
    location: (name) => script.location(noted('location', name)),
    jump: (target) => script.jump(noted('jump', target)),
    detour: (target) => script.detour(noted('jump', target)),
    refer: (target) => script.refer(noted('jump', target)),
    variable: (name) => script.variable(noted('set', name)),
    lookup(text, at) {
      note({ kind: 'lookup', text, at });
      script.lookup(text, at);
    },
    expression(text, at) {
      note({ kind: 'expression', text, at });
      return script.expression(text, at);
    },
    setAttribute(text, value, at) {
      note({ kind: 'attribute', text, value, at });
      script.setAttribute(text, value, at);
    },
    listen(listening) {
      note({ kind: 'prompt', text: listening.label ?? '', at: here() });
      script.listen(listening);
    },
    effect(task) {
      const listed = lookupsIn(task.args?.flat() ?? []).filter(({ at }) => at === here());
      for (const text of [...(task.reads ?? []), ...listed.flatMap(({ name }) => name ?? [])])
        note({ kind: 'sent', text, at: here() });
      script.effect(task);
    },
    file(tree, alias) {
      note({ kind: alias ? 'import' : 'include', text: alias ?? '', at: here(), value: tree.at.file });
      script.file(tree, alias);
    },
  });
}

function watchedLoader(loader: Loader, note: Note): Loader {
  const found = ({ text, at }: Word, value: string | undefined): void => {
    if (value) note({ kind: 'file', text, at, value });
  };
  return overriding(loader, {
    async file(path) {
      const resource = await loader.file(path);
      found(path, resource?.file);
      return resource;
    },
    async script(path) {
      const tree = await loader.script(path);
      found(path, tree?.at.file);
      return tree;
    },
  });
}

function watchedTags(tags: Registry['tag'], note: Note): Registry['tag'] {
  const places: Place[] = [];
  // A tag may keep state under the builder, so there is one for the whole compilation.
  let watched: Builder | undefined;
  function watching(element: Element, script: Builder, work: (script: Builder) => void): void {
    watched ??= watchedBuilder(script, () => places.at(-1) ?? element.at, note);
    places.push(element.at);
    try {
      work(watched);
    } finally {
      places.pop();
    }
  }
  const watch = (tag: Tag): Tag =>
    overriding(tag, {
      load: tag.load && (async (element, loader) => tag.load?.(element, watchedLoader(loader, note))),
      declare:
        tag.declare && ((element, script) => watching(element, script, (own) => tag.declare?.(element, own))),
      compile:
        tag.compile &&
        ((element, script, loaded) =>
          watching(element, script, (own) => tag.compile?.(element, own, loaded))),
    });
  return new Map([...tags].map(([name, tag]) => [name, watch(tag)]));
}

/** `unsaved` gives the text of a path in the flows folder, when that is not what the disk holds. */
export async function analyse(
  registry: Registry,
  origin: Origin,
  unsaved: (path: string) => string | undefined,
): Promise<Analysis> {
  const mentions: Mention[] = [];
  const note: Note = (mention) => void mentions.push(mention);
  const watched: Registry = {
    ...registry,
    tag: watchedTags(registry.tag, note),
    resource: new Map(registry.resource).set('unsaved text', unsaved),
  };
  try {
    const { definition, files, finish } = await draft(watched, origin);
    let found: readonly Diagnostic[] | undefined;
    return {
      get diagnostics() {
        try {
          found ??= finish().diagnostics;
        } catch (error) {
          found = refusal(error).diagnostics;
        }
        return found;
      },
      definition,
      files,
      mentions,
    };
  } catch (error) {
    const { diagnostics, files } = refusal(error);
    return { diagnostics, definition: undefined, files, mentions };
  }
}

function refusal(error: unknown): ScriptError {
  if (error instanceof ScriptError) return error;
  throw error;
}
