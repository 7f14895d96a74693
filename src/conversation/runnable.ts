import type { AnyStateMachine } from 'xstate';
import { askedBy } from '../contracts/answer-type.js';
import {
  type Choose,
  type Definition,
  FORMAT,
  type PromptWait,
  type StateMeta,
  transitionsOf,
} from '../contracts/definition.js';
import type { Registry } from '../contracts/registry.js';
import type { Choice, Prompt } from '../contracts/turn.js';
import { isOn, readChoice, readDuration, readLanguage, readList } from '../language/attribute-values.js';
import { compilePattern } from '../language/pattern.js';
import { ChoiceList, isFixed } from './choosing/list.js';
import { Collecting } from './collecting.js';
import { indexFor } from './machine/items.js';
import { machineOf } from './machine/machine.js';
import { Runner } from './machine/runner.js';
import { languageOf, type Program, World } from './machine/world.js';
import { Translator } from './speech/translation.js';
import { prepare } from './understanding/understand.js';

type Reader = ReturnType<typeof prepare>;

/** A prompt as it is asked in one language. */
interface Asking {
  readonly prompt: Prompt;
  /** The prompt's choices, with their examples. */
  readonly options: readonly Choice[];
  readonly collecting?: Collecting;
  reader?: Reader;
}

const NOBODY = { id: '', medium: 'phone', direction: 'inbound' } as const;
/** Calls get a turn after this many milliseconds of indexing. */
const SLICE_MS = 10;

const listKey = ({ at }: Choose, language = ''): string => `${at.file}:${at.line}:${at.column} ${language}`;

/** A definition that is ready to run. Whatever is the same for every call is worked out here, once. */
export class Runnable implements Program {
  readonly name: string;
  readonly machine: AnyStateMachine;
  readonly runner: Runner;
  readonly translator: Translator;
  /** Some of it is spoken by a plugin's voice. */
  readonly synthesised: boolean;
  private readonly askings = new Map<string, Asking>();
  private readonly lists = new Map<string, ChoiceList>();

  private constructor(
    readonly definition: Definition,
    readonly registry: Registry,
    readonly patterns: Program['patterns'],
  ) {
    this.name = definition.meta.name;
    this.machine = machineOf(definition, () => new World(this, NOBODY, Date.now()));
    this.runner = new Runner(this.machine);
    this.synthesised = definition.meta.scopes.some(({ voice = '' }) =>
      registry.voice.has(voice.toLowerCase()),
    );
    this.translator = new Translator(definition.meta.catalogues);
  }

  /** Also loads the libraries that its prompts need and learns their examples, so that no caller waits for them. */
  static async from(definition: Definition, registry: Registry): Promise<Runnable> {
    if (definition.meta.format > FORMAT) throw new Error('This flow was compiled by a newer Wordscript.');
    const patterns = new Map<string, (text: string) => boolean>();
    for (const pattern of definition.meta.patterns) patterns.set(pattern, await compilePattern(pattern));
    const collects = new Map<string, string>();
    const taught: string[] = [];
    for (const [name, state] of Object.entries(definition.states)) {
      const { wait } = state.meta;
      if (wait?.kind === 'prompt' && wait.collect) collects.set(wait.collect.type, name);
      if (wait?.options?.some(({ examples, keyword }) => examples && !keyword)) taught.push(name);
    }
    const flow = new Runnable(definition, registry, patterns);
    for (const language of [undefined, ...Object.keys(definition.meta.catalogues)]) {
      for (const state of [...collects.values(), ...taught]) await flow.reader(state, language);
    }
    let pause = Date.now() + SLICE_MS;
    for (const _ of flow.indexLists()) {
      if (Date.now() < pause) continue;
      await new Promise((resume) => setTimeout(resume));
      pause = Date.now() + SLICE_MS;
    }
    return flow;
  }

  /** Indexes the imported data that `find` and `choose` search. */
  private *indexLists(): Generator<void> {
    const { definition } = this;
    for (const state of Object.values(definition.states)) {
      for (const [, { actions = [] }] of transitionsOf(state))
        for (const action of actions) if (action.type === 'find') yield* indexFor(definition, action.params);
      const choose = state.meta.wait?.kind === 'prompt' && state.meta.wait.choose;
      if (!choose || choose.stage || !isFixed(definition, choose)) continue;
      for (const language of [undefined, ...Object.keys(definition.meta.catalogues)]) {
        const [world, memory] = [new World(this, NOBODY, Date.now()), { variables: {}, language }];
        const list = new ChoiceList(choose, this.translator, world, memory);
        yield* list.fill(world, memory);
        yield* list.index();
        this.lists.set(listKey(choose, language), list);
      }
    }
  }

  /** The items of a `choose`, when they are the same on every call. */
  fixedList(choose: Choose, language: string | undefined): ChoiceList | undefined {
    return this.lists.get(listKey(choose, language));
  }

  meta(state: string): StateMeta {
    const meta = this.definition.states[state]?.meta;
    if (!meta) throw new Error(`The flow "${this.name}" has no state "${state}".`);
    return meta;
  }

  /** `language` is the one that the conversation has switched to, if any. */
  prompt(state: string, language: string | undefined): Prompt {
    return this.asking(state, language).prompt;
  }

  options(state: string, language: string | undefined): readonly Choice[] {
    return this.asking(state, language).options;
  }

  reader(state: string, language: string | undefined): Reader | Promise<Reader> {
    const asking = this.asking(state, language);
    return asking.reader ?? this.prepare(asking);
  }

  collecting(state: string, language: string | undefined): Collecting | undefined {
    return this.asking(state, language).collecting;
  }

  private async prepare(asking: Asking): Promise<Reader> {
    const { options, prompt, collecting } = asking;
    asking.reader = prepare({ options, readValue: await collecting?.reader() }, prompt.language);
    return asking.reader;
  }

  private asking(state: string, language: string | undefined): Asking {
    const key = language ? `${language}\n${state}` : state;
    const asking = this.askings.get(key) ?? this.describe(state, language);
    this.askings.set(key, asking);
    return asking;
  }

  private describe(state: string, switched: string | undefined): Asking {
    const { wait, scope = 0, label } = this.meta(state);
    const { options, collect, secret } = wait as PromptWait;
    const attributes = this.definition.meta.scopes[scope] ?? {};
    const written = languageOf(attributes);
    const language = switched ?? written;
    const listening = attributes.listen && language === written ? readLanguage(attributes.listen) : language;
    const asked = collect && askedBy(collect, listening, attributes);
    const unit = collect?.attributes?.unit;
    const units = unit && { unit: this.translator.phrases(readList(unit), language).join(', ') };
    const collecting =
      asked &&
      new Collecting(
        this.registry,
        collect,
        { ...asked, attributes: { ...asked.attributes, ...units }, question: label },
        secret,
      );
    const translated = this.translator.options(options, language);
    const prompt: Prompt = {
      kind: 'prompt',
      choices: translated.map(({ examples, ...choice }) => choice),
      ...(collecting && { collect: collecting.describe() }),
      input: readChoice(attributes.input ?? 'both', ['speech', 'keys', 'both']),
      timeout: readDuration(attributes.timeout ?? '5s'),
      bargein: isOn(attributes.bargein ?? 'true'),
      ...(attributes.speechtimeout && { speechTimeout: readDuration(attributes.speechtimeout) }),
      ...(attributes.hints && { hints: readList(attributes.hints) }),
      ...(!isOn(attributes.numbered ?? 'true') && { unnumbered: true }),
      language: listening,
      ...(secret && { secret }),
    };
    return { prompt, options: translated, collecting };
  }
}
