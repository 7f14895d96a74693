import { nextOf, setting, type Widget } from './flow.js';
import { comment, element } from './markup.js';
import { type Names, WAITING_IN } from './names.js';
import { type Place, placeOf, type Scope, sectionName } from './place.js';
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
  /** The places that it leads to, by their sections' names. */
  readonly targets = new Map<string, Place>();
  /** The targets, but for those that only a failure leads to. */
  readonly onward = new Set<string>();
  /** The splits that have become its responses. */
  readonly folded = new Set<Widget>();
  /** The events and properties that have been dealt with. */
  readonly handled = new Set<string>();
  /** It can end the call, or it waits for the caller: no loop through it is endless. */
  yields = false;
  /** What `finally` does when the conversation has ended in this section. */
  readonly afterwards: string[] = [];
  private spares = 0;

  readonly widget: Widget;
  readonly survey: Survey;
  readonly names: Names;

  constructor(readonly place: Place) {
    this.widget = place.widget;
    ({ survey: this.survey, names: this.names } = place.scope);
  }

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

  /** The place that a wire leads to. Undefined where Studio ends the call. */
  private placeOf(
    target: string | undefined,
    mode = this.place.mode,
    scope = this.place.scope,
  ): Place | undefined {
    if (target && !scope.survey.flow.widgets.has(target))
      this.mark(`A wire leads to "${target}", which is not in the flow. Add that step.`);
    return placeOf(target, scope, mode);
  }

  /** Whether the script goes on along a wire. In a subflow it may even when the wire is loose. */
  leadsOn(target: string | undefined): boolean {
    return this.placeOf(target) !== undefined;
  }

  /** Jumps to a widget, of this flow or of a subflow. */
  go(target: string | undefined, scope?: Scope): string {
    const place = this.placeOf(target, this.place.mode, scope);
    if (place) this.onward.add(sectionName(place));
    else this.yields = true;
    return this.leaving() + this.jump(place);
  }

  /** The clause for a failure, which does not count as a way out of a loop. */
  failure(target: string | undefined, ...first: string[]): string {
    return this.failing('else', target, ...first);
  }

  failing(opening: string, target: string | undefined, ...first: string[]): string {
    return element(opening, ...first, this.leaving() + this.jump(this.placeOf(target)));
  }

  /**
   * Has `finally` follow a wire when the conversation ends in this section. Gives the elements to put before the
   * wait. Call it before any `go` is written, since each of those must then say that the wait is over.
   */
  onEnding(event: string, first: () => string[] = () => []): string[] {
    const place = this.placeOf(this.next(event), 'ended');
    if (!place) return [];
    this.afterwards.push(...first(), this.jump(place));
    return [this.set(WAITING_IN, sectionName(this.place))];
  }

  private leaving(): string {
    return this.afterwards.length ? `${this.set(WAITING_IN)} ` : '';
  }

  private jump(place: Place | undefined): string {
    if (!place) return '[[exit]]';
    this.targets.set(sectionName(place), place);
    return element('go', sectionName(place));
  }

  /** Whether another widget reads this result. */
  isRead(field: string): boolean {
    return this.survey.readersOf(this.widget, field).length > 0;
  }

  /** A setting in whole seconds, brought within what the script allows. */
  seconds(property: string, usual: number, least: number, most: number): number {
    const written = this.survey.withConstants(this.setting(property)) || String(usual);
    const given = Math.round(Number(written));
    const seconds = Math.min(Math.max(Number.isNaN(given) ? usual : given, least), most);
    if (String(seconds) !== written)
      this.mark(`The ${property} was "${written}". Here it is ${seconds} seconds.`);
    return seconds;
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
