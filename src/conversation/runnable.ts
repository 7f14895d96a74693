import type { AnyStateMachine } from 'xstate';
import { askedBy } from '../contracts/answer-type.js';
import { type Definition, FORMAT, type PromptWait, type StateMeta } from '../contracts/definition.js';
import type { Registry } from '../contracts/registry.js';
import type { Prompt } from '../contracts/turn.js';
import { isOn, readChoice, readDuration, readLanguage } from '../language/attribute-values.js';
import { compilePattern } from '../language/pattern.js';
import { Collecting } from './collecting.js';
import { machineOf } from './machine/machine.js';
import { Runner } from './machine/runner.js';
import { languageOf, type Program, World } from './machine/world.js';
import { Translator } from './speech/translation.js';
import { prepare } from './understanding/understand.js';

type Reader = Awaited<ReturnType<typeof prepare>>;

/** A prompt as it is asked in one language. */
interface Asking {
  readonly prompt: Prompt;
  readonly collecting?: Collecting;
  reader?: Reader;
}

/** A definition that is ready to run. Whatever is the same for every call is worked out here, once. */
export class Runnable implements Program {
  readonly name: string;
  readonly machine: AnyStateMachine;
  readonly runner: Runner;
  readonly translator: Translator;
  /** Some of it is spoken by a plugin's voice. */
  readonly synthesised: boolean;
  private readonly askings = new Map<string, Asking>();

  private constructor(
    readonly definition: Definition,
    readonly registry: Registry,
    readonly patterns: Program['patterns'],
  ) {
    const nobody = { id: '', medium: 'phone', direction: 'inbound' } as const;
    this.name = definition.meta.name;
    this.machine = machineOf(definition, () => new World(this, nobody, Date.now()));
    this.runner = new Runner(this.machine);
    this.synthesised = definition.meta.scopes.some(({ voice = '' }) =>
      registry.voice.has(voice.toLowerCase()),
    );
    this.translator = new Translator(definition.meta.catalogues);
  }

  /** Also loads the libraries that its prompts need, so that no caller waits for them. */
  static async from(definition: Definition, registry: Registry): Promise<Runnable> {
    if (definition.meta.format > FORMAT) throw new Error('This flow was compiled by a newer Wordscript.');
    const patterns = new Map<string, (text: string) => boolean>();
    for (const pattern of definition.meta.patterns) patterns.set(pattern, await compilePattern(pattern));
    const collects = new Map<string, string>();
    for (const [name, state] of Object.entries(definition.states)) {
      const { wait } = state.meta;
      if (wait?.kind === 'prompt' && wait.collect) collects.set(wait.collect.type, name);
    }
    const flow = new Runnable(definition, registry, patterns);
    for (const language of [undefined, ...Object.keys(definition.meta.catalogues)]) {
      for (const state of collects.values()) await flow.reader(state, language);
    }
    return flow;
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

  reader(state: string, language: string | undefined): Reader | Promise<Reader> {
    const asking = this.asking(state, language);
    return asking.reader ?? this.prepare(asking);
  }

  private async prepare(asking: Asking): Promise<Reader> {
    const { choices, language } = asking.prompt;
    asking.reader = await prepare(
      { options: choices, readValue: await asking.collecting?.reader() },
      language,
    );
    return asking.reader;
  }

  private asking(state: string, language: string | undefined): Asking {
    const key = language ? `${language}\n${state}` : state;
    const asking = this.askings.get(key) ?? this.describe(state, language);
    this.askings.set(key, asking);
    return asking;
  }

  private describe(state: string, switched: string | undefined): Asking {
    const { wait, scope = 0 } = this.meta(state);
    const { options, collect, secret } = wait as PromptWait;
    const attributes = this.definition.meta.scopes[scope] ?? {};
    const written = languageOf(attributes);
    const language = switched ?? written;
    const listening = attributes.listen && language === written ? readLanguage(attributes.listen) : language;
    const collecting =
      collect && new Collecting(this.registry, collect, askedBy(collect, listening, attributes), secret);
    const prompt: Prompt = {
      kind: 'prompt',
      choices: options.map(({ keys, phrases, keyword }) => ({
        keys,
        phrases: this.translator.phrases(phrases, language),
        ...(keyword && { keyword }),
      })),
      ...(collecting && { collect: collecting.describe() }),
      input: readChoice(attributes.input ?? 'both', ['speech', 'keys', 'both']),
      timeout: readDuration(attributes.timeout ?? '5s'),
      bargein: isOn(attributes.bargein ?? 'true'),
      language: listening,
      ...(secret && { secret }),
    };
    return { prompt, collecting };
  }
}
