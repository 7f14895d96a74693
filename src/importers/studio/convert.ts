import type { ImportContext } from '../../contracts/plugin.js';
import { readFlow, type Widget } from './flow.js';
import { limitLoops } from './loops.js';
import { attribute, block, comment } from './markup.js';
import { Names } from './names.js';
import { Section } from './section.js';
import { Survey } from './survey.js';
import { write } from './widgets.js';

/** The sections that the trigger leads to, each followed by those that it leads to first. */
function sectionsFrom({ targets, survey, names }: Section): Map<string, Section> {
  const sections = new Map<string, Section>();
  const waiting = [...targets];
  for (let name = waiting.pop(); name !== undefined; name = waiting.pop()) {
    const widget = survey.flow.widgets.get(name);
    if (!widget || sections.has(name)) continue;
    const section = write(new Section(widget, survey, names));
    sections.set(name, section);
    waiting.push(...[...section.targets].reverse());
  }
  return sections;
}

/** The voice and language that most sections have, which the file then sets for all. */
function sharedAttributes(sections: readonly Section[]): Map<string, string> {
  const shared = new Map([['language', 'en-US']]);
  for (const name of ['language', 'voice']) {
    const counts = new Map<string, number>();
    for (const value of sections.map(({ attributes }) => attributes.get(name)))
      if (value) counts.set(value, (counts.get(value) ?? 0) + 1);
    const [commonest] = [...counts].sort(([, a], [, b]) => b - a);
    if (commonest) shared.set(name, commonest[0]);
  }
  return shared;
}

function linesOf(section: Section, shared: ReadonlyMap<string, string>): string[] {
  const own = [...section.attributes].filter(([name, value]) => shared.get(name) !== value);
  const body = [...section.comments, ...own.map(([name, value]) => attribute(name, value)), ...section.lines];
  return ['', ...block(`section ${section.names.section(section.widget.name)}`, body)];
}

function markStart(opening: Section): void {
  const { start, flow, spoken } = opening.survey;
  if (!start.event)
    opening.mark('Nothing is wired to the trigger, so the call ends at once. Add a go to the first step.');
  else if (start.event !== 'incomingCall')
    opening.mark(
      `No call is wired to the trigger, so the script follows ${start.event}${spoken ? '' : ', and its messages are the conversation'}.`,
    );
  for (const { event, next } of flow.trigger.type === 'trigger' ? flow.trigger.wires : []) {
    if (next && next !== start.next)
      opening.mark(
        `A script has one start, so ${event} no longer leads to "${next}". Give that a script of its own.`,
      );
  }
}

/** Declares the variables that nothing sets. */
function expected(opening: Section, sections: readonly Section[]): string[] {
  const set = new Set(sections.flatMap(({ sets }) => [...sets]));
  const unset = new Map(sections.flatMap(({ reads }) => [...reads]).filter(([name]) => !set.has(name)));
  for (const [name, origin] of unset)
    opening.mark(`${origin} is set nowhere. Give it as the variable ${name}.`);
  return unset.size ? [attribute('expects', [...unset.keys()].join(', '))] : [];
}

/** Turns the text of a Studio export into a script. */
export function convert(text: string, { warn }: ImportContext): string {
  const flow = readFlow(text, warn);
  const survey = new Survey(flow);
  const names = new Names(survey);
  const opening = new Section(flow.trigger, survey, names);
  const start = opening.go(survey.start.next);
  markStart(opening);
  const reached = sectionsFrom(opening);
  const counts = limitLoops(reached);
  const sections = [...reached.values()];
  const expects = expected(opening, sections);
  const shared = sharedAttributes(sections);

  // A split that is missing from the sections has become responses, unless no call gets to its question.
  const folded = new Set(sections.flatMap((section) => [...section.folded]));
  const isSpare = (widget: Widget): boolean =>
    widget.type !== 'trigger' && !reached.has(widget.name) && !folded.has(widget);
  const spare = [...flow.widgets.values()]
    .filter(isSpare)
    .map((widget) => write(new Section(widget, survey, names)));
  for (const { widget, marks } of [opening, ...sections])
    for (const mark of marks) warn(`${widget.name}: ${mark}`.replace(/[\s\p{Cc}]+/gu, ' '));
  const unreached = 'No call reaches these widgets, so they are kept inside an ignore at the end';
  if (spare.length) warn(`${unreached}: ${spare.map(({ widget }) => widget.name).join(', ')}.`);

  const lines = [
    ...comment('Imported from Twilio Studio.'),
    ...(flow.title.trim() ? [attribute('title', flow.title.trim())] : []),
    ...[...shared].filter(([, value]) => value !== 'en-US').map(([name, value]) => attribute(name, value)),
    ...expects,
    ...opening.comments,
    ...counts,
    // The first section follows anyway, but a go keeps that true when sections are moved.
    start,
    ...sections.flatMap((section) => linesOf(section, shared)),
    ...(spare.length
      ? [
          '',
          ...comment('SUPPLY: No call reaches these sections. Move out those you need, and delete the rest.'),
          ...block('ignore', spare.flatMap((section) => linesOf(section, shared)).slice(1)),
        ]
      : []),
  ];
  return `${lines.join('\n')}\n`;
}
