import type { ImportContext } from '../../contracts/plugin.js';
import { type Flow, pairsIn, readFlow, setting, type Widget } from './flow.js';
import { Names } from './names.js';
import type { Scope } from './place.js';
import type { Section } from './section.js';
import { Survey } from './survey.js';
import { assignment } from './templates.js';

interface Candidate {
  readonly file: string;
  readonly flow: Flow;
}

/** The files that are Studio flows with a wire from the subflow trigger. Any others are none of our business. */
function candidatesAmong(files: ReturnType<NonNullable<ImportContext['beside']>>): Candidate[] {
  return files.flatMap(({ file, text }) => {
    try {
      const flow = readFlow(text, () => {});
      const runs = flow.trigger.wires.some(({ event, next }) => next && event === 'incomingParent');
      return runs ? { file, flow } : [];
    } catch {
      return [];
    }
  });
}

const plainName = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

/** "Show Flow JSON" leaves a flow's SID out, so a subflow is also found by its file's name or its title. */
function isNamedBy(widget: Widget, { file, flow }: Candidate): boolean {
  const sid = setting(widget, 'flow_sid');
  if (flow.sid && /^FW/.test(sid)) return flow.sid === sid;
  const stem = plainName(file.replace(/^.*[\\/]|\.\w+$/g, ''));
  const wanted = [sid, widget.name].map(plainName).filter(Boolean);
  return (
    (/^FW/.test(sid) && stem.includes(plainName(sid))) ||
    wanted.some((name) => [stem, plainName(flow.title)].includes(name))
  );
}

export function subflowsAmong(beside: ImportContext['beside'], { reached }: Survey): Scope['subflows'] {
  const widgets = [...reached].filter(({ type }) => type === 'run-subflow');
  const candidates = widgets.length && beside ? candidatesAmong(beside()) : [];
  const idOf = (widget: Widget): string => setting(widget, 'flow_sid') || widget.name;
  const named = new Map<string, Flow>();
  for (const widget of widgets) {
    const found = candidates.find((candidate) => isNamedBy(widget, candidate));
    if (found && !named.has(idOf(widget))) named.set(idOf(widget), found.flow);
  }
  const missing = new Set(widgets.map(idOf).filter((id) => !named.has(id)));
  const [left, another] = candidates.filter(({ flow }) => !flow.sid && ![...named.values()].includes(flow));
  const guessed = left && !another && missing.size === 1 ? { flow: left.flow, guess: left.file } : undefined;
  return (widget) => {
    const flow = named.get(idOf(widget));
    return flow ? { flow } : missing.has(idOf(widget)) ? guessed : undefined;
  };
}

/** Run Subflow. The subflow's widgets become sections of this script, once for each widget that runs it. */
export function subflow(section: Section): string[] | undefined {
  const { widget, place } = section;
  section.setting('flow_revision');
  const found = place.scope.subflows?.(widget);
  if (!found) return undefined;
  const sid = section.setting('flow_sid');
  if (found.guess)
    section.mark(`${found.guess} is taken for the subflow ${sid}, being the only one. Check that.`);
  const survey = new Survey(found.flow, section.survey);
  const names = new Names(survey, { names: section.names, widget: widget.name });
  // A subflow that is part of the script cannot fail to start.
  for (const event of ['completed', 'failed']) section.next(event);
  section.setting('parameters');
  return [
    ...pairsIn(widget.properties.parameters).flatMap(([key, value]) =>
      assignment(names.parameter(key), value, section),
    ),
    // Each run starts with no variables.
    ...[...survey.values.keys()].map((key) => section.set(names.variable(key))),
    section.go(survey.starts.call?.next, { survey, names, runBy: { widget, scope: place.scope } }),
  ];
}
