import { rootOf } from '../../checks/variables.js';
import { lookupsIn, type Template } from '../../contracts/definition.js';
import type { Variables } from '../../contracts/turn.js';
import type { Program } from '../../conversation/machine/world.js';
import { evaluate } from '../../language/evaluate.js';
import type { Expression } from '../../language/expression.js';
import { dig, toText } from '../../language/value.js';
import { type Asking, type Known, type Lookups, UNKNOWN } from './lookups.js';
import type { Survey } from './survey.js';

export type Setting = Omit<Asking, 'variables'>;

/** The variables of a script as its document is rendered: those that are known, and those that are not. */
export class Knowledge {
  private readonly variables = new Map<string, Known>();
  /** The variables that several places set, and that one of them has. */
  private readonly unsteady = new Set<string>();
  /** What the variables held before the current one of several ways set them. */
  private before: Map<string, Known> | undefined;

  constructor(
    private readonly program: Program,
    private readonly survey: Survey,
    private readonly given: Variables,
    private readonly lookups: Lookups,
  ) {
    for (const name of [...survey.setters.keys(), ...Object.keys(given)]) this.receive(name);
    // Until it is set, a variable does not hide data or a lookup.
    for (const name of [...Object.keys(program.definition.meta.data), ...program.registry.lookup.keys()])
      if (!Object.hasOwn(given, name)) this.variables.delete(name);
  }

  set(name: string, value: Known): void {
    const { before, variables } = this;
    if (before && !before.has(name)) before.set(name, variables.has(name) ? variables.get(name) : UNKNOWN);
    variables.set(name, value);
    if ((this.survey.setters.get(name)?.size ?? 0) > 1) this.unsteady.add(name);
  }

  /** A call would get a value here. One that was given for the build stands for it. */
  receive(name: string): void {
    this.set(name, Object.hasOwn(this.given, name) ? this.given[name] : UNKNOWN);
  }

  /** Where a call may arrive by another way, a variable that several places set may hold any of their values. */
  arrive(): void {
    for (const name of this.unsteady) if (this.variables.has(name)) this.receive(name);
    this.unsteady.clear();
  }

  /** Runs blocks of which a call may take any or none. What one of them sets is unknown afterwards. */
  either<Result>(ways: readonly (() => Result)[]): Result[] {
    const outer = this.before;
    const changed = new Set<string>();
    const results = ways.map((way) => {
      const before = new Map<string, Known>();
      this.before = before;
      const result = way();
      for (const [name, value] of before) {
        if (this.variables.get(name) !== value) changed.add(name);
        this.set(name, value);
      }
      return result;
    });
    this.before = outer;
    for (const name of changed) this.set(name, UNKNOWN);
    return results;
  }

  read(name: string, setting: Setting): Known {
    const [first = '', ...path] = name.split('.');
    const root = first.toLowerCase();
    const { definition, registry } = this.program;
    if (this.variables.has(root)) {
      const whole = this.variables.get(root);
      const value = whole === UNKNOWN ? UNKNOWN : dig(whole, path);
      // Only a part of a record such as `contact` may have been given.
      return value === undefined && whole !== undefined && whole === this.given[root] ? UNKNOWN : value;
    }
    if (Object.hasOwn(definition.meta.data, root)) return dig(definition.meta.data[root], path);
    const lookup = registry.lookup.get(root);
    return lookup ? this.lookups.ask(lookup, name, { ...setting, variables: this.variables }) : UNKNOWN;
  }

  evaluate(expression: Expression, setting: Setting): Known {
    let known = true;
    const value = evaluate(expression, {
      read: (name) => {
        const found = this.read(name, setting);
        known &&= found !== UNKNOWN;
        return found === UNKNOWN ? undefined : found;
      },
      matches: (text, pattern) => this.program.patterns.get(pattern)?.(text) ?? false,
      language: setting.language,
      timezone: setting.attributes.timezone,
    });
    return known ? value : UNKNOWN;
  }

  /** The imported data that a template would show now. */
  dataIn(template: Template): string[] {
    return lookupsIn(template).flatMap(({ name = '' }) => {
      const root = rootOf(name);
      return this.variables.get(root) === UNKNOWN ? [] : [...(this.survey.origins.get(root) ?? [])];
    });
  }

  /** A template as it is written; undefined when any of it is unknown. */
  text(template: Template, setting: Setting): string | undefined {
    const texts = template.map((part) => {
      if (typeof part === 'string') return part;
      if (part.name !== undefined) {
        const value = this.read(part.name, setting);
        return value === UNKNOWN ? undefined : toText(value);
      }
      const text = this.text(part.content ?? [], setting);
      const tag = part.tag === undefined ? undefined : this.program.registry.tag.get(part.tag);
      return (text && tag?.read?.(text, part.params, setting)?.text) ?? text;
    });
    return texts.includes(undefined) ? undefined : texts.join('');
  }
}
