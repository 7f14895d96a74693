import type { Attributes } from '../contracts/definition.js';
import { messageOf } from '../contracts/logger.js';
import type { Affected, Attribute } from '../contracts/plugin.js';
import type { Registry } from '../contracts/registry.js';
import { didYouMean } from '../language/suggest.js';
import { keyOf, type Place } from '../language/tree.js';
import { whyIdle } from './idle-attribute.js';
import type { Report } from './report.js';
import type { Scope, Setting } from './scope.js';

function* outwards(scope: Scope): Generator<Scope> {
  for (let holder: Scope | undefined = scope; holder; holder = holder.outer) yield holder;
}

function* namesAround(scope: Scope): Generator<string> {
  for (const { own } of outwards(scope)) yield* own?.keys() ?? [];
}

function faultOf(declared: Attribute | undefined, value: string): string | undefined {
  try {
    return void declared?.validate?.(value);
  } catch (error) {
    return messageOf(error);
  }
}

/** Each name's declarations, with those of the user's plugins first. */
function declarationsIn({ attribute, owners }: Registry): Map<string, Attribute[]> {
  const declarations = new Map<string, Attribute[]>();
  for (const [key, declared] of attribute) {
    // The registry numbers a name that several plugins share.
    const name = key.replace(/ \d+$/, '');
    const others = declarations.get(name) ?? [];
    declarations.set(
      name,
      owners.attribute.get(key)?.standard ? [...others, declared] : [declared, ...others],
    );
  }
  return declarations;
}

/** The attributes of every scope, and which of them have any effect. */
export class AttributeTable {
  readonly scopes: Attributes[] = [];
  private readonly indexes = new Map<string, number>();
  private readonly declarations: Map<string, Attribute[]>;
  /** By their places, since an element may be entered many times. */
  private readonly settings = new Map<string, Setting>();
  private readonly used = new Set<string>();
  /** The names that anything asks for, and those that the script or a user's plugin does. */
  private readonly read = new Set<string>();
  private readonly readByUser = new Set<string>();
  private readonly compiled = new WeakMap<Scope, Set<Affected>>();

  constructor(
    private readonly registry: Registry,
    private readonly report: Report,
  ) {
    this.declarations = declarationsIn(registry);
  }

  set(scope: Scope, name: string, value: string, at: Place): void {
    const earlier = scope.own?.get(name);
    if (earlier) {
      const message = `"${name}" is already set on line ${earlier.at.line}, for the same scope. This one wins.`;
      this.report.warn('duplicate-attribute', message, at);
      this.used.add(keyOf(earlier.at));
    }
    const declared = this.declarations.get(name)?.find(({ on }) => on?.includes(scope.element.tag) ?? true);
    const setting = { name, value, at, scope, declared, fault: faultOf(declared, value) };
    scope.own ??= new Map();
    scope.own.set(name, setting);
    this.settings.set(keyOf(at), setting);
  }

  /**
   * Gives a scope its own row, once its attributes are all set. An inner row holds only what plugins
   * declare: the author's own attributes, which may be thousands, are read while compiling.
   */
  settle(scope: Scope, defaults?: Attributes): void {
    if (!scope.own && !defaults) return;
    const own = [...(scope.own?.values() ?? [])]
      .filter(({ name, declared, fault }) =>
        this.declarations.has(name) ? declared && !declared.on && fault === undefined : defaults,
      )
      .map(({ name, value }) => [name, value]);
    if (!own.length && !defaults) return;
    const key = JSON.stringify([defaults ?? scope.index, own]);
    const row = (): Attributes => ({ ...(defaults ?? this.inherited(scope)), ...Object.fromEntries(own) });
    scope.index = this.indexes.get(key) ?? this.scopes.push(row()) - 1;
    this.indexes.set(key, scope.index);
  }

  private inherited({ index }: Scope): Attributes {
    const row = this.scopes[index] ?? {};
    const names = [...this.declarations.keys()].filter((name) => Object.hasOwn(row, name));
    return Object.fromEntries(names.map((name) => [name, row[name] ?? '']));
  }

  /**
   * An attribute that the current element's tag reads. A name that a standard plugin declares may have been the
   * user's own first, so the user's reads find it wherever it stands and whatever it holds.
   */
  get(
    scope: Scope,
    name: string,
    byUser = !this.registry.owners.tag.get(scope.element.tag)?.standard,
  ): string | undefined {
    this.read.add(name);
    if (byUser) this.readByUser.add(name);
    const declarations = this.declarations.get(name);
    const counts = ({ declared, fault }: Setting): boolean =>
      declared ? fault === undefined : !declarations;
    const isOwnOnly = declarations?.some(({ on }) => on?.includes(scope.element.tag));
    for (const holder of outwards(scope)) {
      const setting = holder.own?.get(name);
      if (!setting || (holder !== scope && setting.declared?.on)) continue;
      if (!counts(setting) && (!byUser || isOwnOnly)) continue;
      if (byUser || !this.isForElement(setting, scope)) this.used.add(keyOf(setting.at));
      return setting.value;
    }
    const [defaults = {}] = this.scopes;
    return name === 'title' ? defaults.title : undefined;
  }

  /** An attribute that a script reads. Its absence is an error. */
  require(scope: Scope, name: string, at: Place): string {
    let value = this.get(scope, name, true);
    // An attribute that is not inherited can still be said within its element.
    for (const holder of outwards(scope)) if (holder.own?.has(name)) value ??= this.get(holder, name, true);
    if (value !== undefined) return value;
    if (this.report.isFull('error')) return '';
    const mend = didYouMean(name, namesAround(scope), `Add [[@ ${name}: …]].`);
    this.report.error('missing-attribute', `No attribute "${name}" is set here. ${mend}`, at);
    return '';
  }

  /** Takes note that a scope compiles something that attributes can affect. */
  affect(scope: Scope, kind: Affected): void {
    for (const holder of outwards(scope)) {
      const kinds = this.compiled.get(holder) ?? new Set();
      if (kinds.has(kind)) return;
      this.compiled.set(holder, kinds.add(kind));
      for (const setting of holder.own?.values() ?? []) {
        if (setting.declared?.affects?.includes(kind) && !this.isForElement(setting, scope))
          this.used.add(keyOf(setting.at));
      }
    }
  }

  /** A `timeout` in a transfer or a request is meant for that element, and not for a prompt in its else. */
  private isForElement({ scope, declared }: Setting, user: Scope): boolean {
    const isStep = this.registry.tag.get(scope.element.tag)?.body === false;
    return isStep && scope !== user && declared?.affects?.[0] === 'prompts';
  }

  /** Reports the values that cannot be used, and the attributes that do nothing. */
  check(): void {
    const settings = [...this.settings.values()];
    for (const { name, at, fault } of settings) {
      if (fault === undefined) continue;
      if (!this.readByUser.has(name) || !this.used.has(keyOf(at)))
        this.report.error('bad-attribute', `The attribute "${name}" cannot be used. ${fault}`, at);
      else
        this.report.warn('bad-attribute', `Here "${name}" is only text for the script to read. ${fault}`, at);
    }
    for (const setting of settings) {
      const { name, at, fault, declared } = setting;
      if (fault !== undefined || this.used.has(keyOf(at)) || this.report.isFull('warning')) continue;
      if (this.declarations.has(name)) {
        // An error may have kept a tag from reading its attributes.
        const idle = !(declared && this.report.failed) && whyIdle(setting, this.declarations);
        if (idle && !this.readByUser.has(name))
          this.report.warn('misplaced-attribute', `"${name}" does nothing here. ${idle}`, at);
      } else if (!this.read.has(name)) {
        const mend = didYouMean(name, this.declarations.keys(), `Remove it, or say it with [[$ @${name}]].`);
        this.report.warn('unknown-attribute', `Nothing uses the attribute "${name}". ${mend}`, at);
      }
    }
  }
}
