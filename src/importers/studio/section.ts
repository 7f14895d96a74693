import { nextOf, setting, type Widget } from './flow.js';
import { comment, element } from './markup.js';
import type { Names } from './names.js';
import type { Survey } from './survey.js';

/** The section that one widget becomes, with what writing it has shown. */
export class Section {
  lines: string[] = [];
  readonly attributes = new Map<string, string>();
  /** What a person must look at. Each is a comment here, and a warning. */
  readonly marks = new Set<string>();
  /** The variables that it reads, each with its name in Studio. */
  readonly reads = new Map<string, string>();
  readonly sets = new Set<string>();
  readonly targets = new Set<string>();
  /** The targets, but for those that only a failure leads to. */
  readonly onward = new Set<string>();
  /** The splits that have become its responses. */
  readonly folded = new Set<Widget>();
  /** The events and properties that have been dealt with. */
  readonly handled = new Set<string>();
  /** It can end the call, or it waits for the caller: no loop through it is endless. */
  yields = false;
  private spares = 0;

  constructor(
    readonly widget: Widget,
    readonly survey: Survey,
    readonly names: Names,
  ) {}

  mark(message: string): void {
    this.marks.add(message);
  }

  get comments(): string[] {
    return [...this.marks].flatMap((mark) => comment(`SUPPLY: ${mark}`));
  }

  setting(property: string): string {
    this.handled.add(property);
    return setting(this.widget, property);
  }

  next(event: string): string | undefined {
    this.handled.add(`on ${event}`);
    return nextOf(this.widget, event);
  }

  /** Follows the widget's own wire. */
  follow(event: string): string {
    return this.go(this.next(event));
  }

  /** Jumps to a widget. Studio ends the call at a wire that leads nowhere. */
  go(target: string | undefined): string {
    if (target !== undefined && this.survey.flow.widgets.has(target)) this.onward.add(target);
    else this.yields = true;
    return this.jump(target);
  }

  /** The clause for a failure, which does not count as a way out of a loop. */
  failure(target: string | undefined): string {
    return element('else', this.jump(target));
  }

  private jump(target: string | undefined): string {
    if (target !== undefined && this.survey.flow.widgets.has(target)) {
      this.targets.add(target);
      return element('go', this.names.section(target));
    }
    if (target)
      this.mark(`A wire leads to "${target}", which is not in the flow, so the call ends. Add that step.`);
    return '[[exit]]';
  }

  set(name: string, content = ''): string {
    this.sets.add(name);
    return element('set', name, content);
  }

  read(name: string, origin: string): string {
    this.reads.set(name, origin);
    return name;
  }

  /** The variable for one of this widget's results. */
  result(part?: string): string {
    return this.names.result(this.widget.name, part);
  }

  /** A new variable for a value that is worked out on the way. */
  spare(): string {
    return this.result(this.spares++ ? `value ${this.spares}` : 'value');
  }
}
