import { type Flow, nextOf, type Widget } from './flow.js';
import type { Names } from './names.js';
import { needsCaller, type Survey } from './survey.js';

/** A widget is reached during a call, in a conversation by text, or after either has ended. */
export type Mode = 'call' | 'text' | 'ended';

/** The imported flow, or a subflow as one widget runs it. */
export interface Scope {
  readonly survey: Survey;
  readonly names: Names;
  readonly runBy?: { readonly widget: Widget; readonly scope: Scope };
  /** Finds the flow that a Run Subflow widget names. `guess` is its file, when nothing but its kind says so. */
  readonly subflows?: (widget: Widget) => { readonly flow: Flow; readonly guess?: string } | undefined;
}

/** What one section is written for. */
export interface Place {
  readonly widget: Widget;
  readonly scope: Scope;
  readonly mode: Mode;
}

export const sectionName = ({ widget, scope, mode }: Place): string => scope.names.section(widget.name, mode);

const mayWait = (widget: Widget): boolean =>
  needsCaller(widget) || /^(run-subflow|send-and-wait|send-to-flex)/.test(widget.type);

/** Where a wire leads. A loose one ends the conversation, or else the subflow that it is in. */
export function placeOf(target: string | undefined, scope: Scope, mode: Mode): Place | undefined {
  const { survey, runBy } = scope;
  const widget = target === undefined ? undefined : survey.flow.widgets.get(target);
  if (!widget) return runBy && placeOf(nextOf(runBy.widget, 'completed'), runBy.scope, mode);
  if (mode !== 'ended') return { widget, scope, mode };
  if (needsCaller(widget) || widget.type === 'send-to-flex') return undefined;
  // Steps that never wait serve `finally` as they are. Others need a copy that stops short of the wait.
  return { widget, scope, mode: runBy || [...survey.from(target)].some(mayWait) ? 'ended' : 'call' };
}
