import { Budget, isPromise, LATE } from '../../contracts/deadline.js';
import type { Attributes, Definition, Site, Template } from '../../contracts/definition.js';
import { messageOf } from '../../contracts/logger.js';
import { askLookup } from '../../contracts/plugin.js';
import type { Registry } from '../../contracts/registry.js';
import type { CallInfo, Run } from '../../contracts/turn.js';
import { readLanguage } from '../../language/attribute-values.js';
import { evaluate } from '../../language/evaluate.js';
import type { Expression } from '../../language/expression.js';
import { dig, toText, toValue, type Value } from '../../language/value.js';
import { isMessaging } from '../channels.js';
import { isSecret, isSecretName, MASK, scrub, writtenText } from '../secrets.js';
import type { Memory } from './memory.js';

/** All the async lookups of one step share this many milliseconds. */
const LOOKUP_BUDGET = 2000;

export interface Program {
  readonly definition: Definition;
  readonly registry: Registry;
  readonly patterns: ReadonlyMap<string, (text: string) => boolean>;
}

/** The language that a scope is written in. */
export const languageOf = ({ language }: Attributes): string =>
  language === undefined ? 'en-US' : /^[a-z]{2}-[A-Z]{2}$/.test(language) ? language : readLanguage(language);

/**
 * What the machine can see during one step: variables, data and plugins' lookups.
 *
 * A machine's step cannot wait. So when a lookup is async, the step is thrown away, and taken again once
 * `settle` has the answer. Steps are pure, which makes that safe; each lookup is still asked only once.
 */
export class World {
  private readonly answers: Value[] = [];
  private asked = 0;
  private pending: { name: string; answer: PromiseLike<unknown>; memory: Memory } | undefined;
  private budget: Budget | undefined;

  constructor(
    private readonly program: Program,
    readonly call: CallInfo,
    readonly now: number,
  ) {}

  /** Whether the step just taken lacked an answer. */
  get unsettled(): boolean {
    return this.pending !== undefined;
  }

  async settle(): Promise<void> {
    if (!this.pending) return;
    const { name, answer, memory } = this.pending;
    this.budget ??= new Budget(LOOKUP_BUDGET);
    const value = await this.budget.spend(answer).catch((error) => this.complain(memory, name, error));
    this.answers.push(value === LATE ? this.complain(memory, name, 'it took too long') : toValue(value));
    this.pending = undefined;
    this.asked = 0;
  }

  attributes({ scope = 0 }: Pick<Site, 'scope'>): Attributes {
    return this.program.definition.meta.scopes[scope] ?? {};
  }

  language(memory: Memory, site: Pick<Site, 'scope'>): string {
    return memory.language ?? languageOf(this.attributes(site));
  }

  /** What to remember of a change of language. Back in the script's own, each scope speaks as it is written. */
  switchTo(language: string): string | undefined {
    const translated = Object.hasOwn(this.program.definition.meta.catalogues, language);
    return !translated && language === languageOf(this.attributes({})) ? undefined : language;
  }

  read(memory: Memory, name: string, site: Site): Value {
    const [first = '', ...path] = name.split('.');
    const root = first.toLowerCase();
    const { data } = this.program.definition.meta;
    if (Object.hasOwn(memory.variables, root)) return dig(memory.variables[root], path);
    if (Object.hasOwn(data, root)) return dig(data[root], path);
    return this.lookUp(memory, root, path.join('.'), site);
  }

  evaluate(memory: Memory, expression: Expression, site: Site): { value: Value; secret: boolean } {
    const attributes = this.attributes(site);
    let secret = false;
    const value = evaluate(expression, {
      read: (name) => {
        const found = this.read(memory, name, site);
        // A list or record is searched when a part of it is shown, and not at each round of a loop.
        secret ||= typeof found === 'object' ? isSecretName(memory, name) : isSecret(memory, name, found);
        return found;
      },
      matches: (text, pattern) => this.program.patterns.get(pattern)?.(text) ?? false,
      language: languageOf(attributes),
      timezone: attributes.timezone,
      unordered: (...values) => {
        const [left, right] = values.map((each) => (secret ? MASK : toText(each).slice(0, 40)));
        this.warn(
          site,
          `"${left}" and "${right}" are not two numbers, dates or times, so neither comes first.`,
        );
      },
    });
    return { value, secret };
  }

  /** A template with its lookups filled in and its readings applied. */
  runs(memory: Memory, template: Template, site: Site, language?: string): Run[] {
    return template.flatMap((part): Run | Run[] => {
      if (typeof part === 'string') return { text: part };
      if (part.name !== undefined)
        return this.value(memory, part.name, part.at ? { ...site, at: part.at } : site);
      if (part.address) return this.address(memory, part.address, site);
      const runs = this.runs(memory, part.content ?? [], site, language);
      const { emphasis, tag } = part;
      if (tag === undefined) return emphasis ? runs.map((run) => ({ ...run, emphasis })) : runs;
      const text = writtenText(runs);
      const setting = {
        attributes: this.attributes(site),
        language: language ?? this.language(memory, site),
      };
      const reading = text
        ? this.program.registry.tag.get(tag)?.read?.(text, part.params, setting)
        : undefined;
      const from = {
        value: runs.find((run) => run.value)?.value,
        secret: runs.find((run) => run.secret)?.secret,
      };
      return { text, ...reading, ...from };
    });
  }

  /** An address that is relative means something only on a published page. */
  private address(memory: Memory, template: Template, site: Site): Run[] {
    if (!isMessaging(this.call.medium)) return [];
    const runs = this.runs(memory, template, site);
    const [, url, contact] = /^(?:(https?:.+)|(?:mailto|tel|sms):([^?]+).*)$/is.exec(writtenText(runs)) ?? [];
    const text = url?.replace(/\s/g, encodeURIComponent) ?? contact;
    const secret = runs.find((run) => run.secret)?.secret;
    return text ? [{ text: ' (' }, { text, value: true, secret }, { text: ')' }] : [];
  }

  /** Logs a fault of the script, unless the step is about to be taken again. */
  warn({ at: { file, line } }: Site, message: string): void {
    if (!this.pending)
      this.program.registry.logger.warn({ call: this.call.id, file, line }, `${file}:${line}: ${message}`);
  }

  private value(memory: Memory, name: string, site: Site): Run {
    const value = this.read(memory, name, site);
    if (value === undefined) this.warn(site, `"${name}" has no value, so nothing is said for it.`);
    const text = toText(value);
    return isSecret(memory, name, value) ? { text, value: true, secret: true } : { text, value: true };
  }

  private lookUp(memory: Memory, namespace: string, path: string, site: Site): Value {
    const { registry, definition } = this.program;
    const lookup = registry.lookup.get(namespace);
    if (!lookup || this.pending) return undefined;
    if (this.asked < this.answers.length) return this.answers[this.asked++];
    const name = `${namespace}.${path}`;
    let value: Value;
    try {
      const answer = askLookup(lookup, path, {
        call: memory.followUp ? { ...memory.followUp, ...this.call } : this.call,
        flow: definition.meta.name,
        variables: memory.variables,
        data: definition.meta.data,
        attributes: this.attributes(site),
        language: this.language(memory, site),
        now: this.now,
      });
      if (isPromise(answer)) {
        this.pending = { name, answer, memory };
        return undefined;
      }
      value = toValue(answer);
    } catch (error) {
      value = this.complain(memory, name, error);
    }
    this.asked = this.answers.push(value);
    return value;
  }

  private complain(memory: Memory, name: string, error: unknown): undefined {
    const message = `The lookup "${name}" failed: ${scrub(memory, messageOf(error))}`;
    this.program.registry.logger.error({ call: this.call.id }, message);
    return undefined;
  }
}
