import type { ImportContext } from '../../contracts/plugin.js';
import { FIRST_TEXT } from '../../conversation/channels.js';
import { readFlow, type Widget } from './flow.js';
import { limitLoops } from './loops.js';
import { attribute, block, clause, comment, element, quoted } from './markup.js';
import { Names, WAITING_IN } from './names.js';
import { type Mode, type Scope, sectionName } from './place.js';
import { Section } from './section.js';
import { subflowsAmong } from './subflow.js';
import { Survey } from './survey.js';
import { write } from './widgets.js';

/** The sections that the trigger leads to, each followed by those that it leads to first. */
function sectionsFrom(openings: readonly Section[]): Map<string, Section> {
  const sections = new Map<string, Section>();
  const waiting = openings.flatMap(({ targets }) => [...targets]).reverse();
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [name, place] = next;
    if (sections.has(name)) continue;
    const section = write(new Section(place));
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
  return ['', ...block(`section ${sectionName(section.place)}`, body)];
}

function markStarts(opening: Section): void {
  const { starts, flow } = opening.survey;
  const followed = [starts.call, starts.text].filter((wire) => wire !== undefined);
  if (!followed.length)
    opening.mark('Nothing is wired to the trigger, so the call ends at once. Add a go to the first step.');
  for (const wire of followed) {
    if (/^incoming(Request|Parent)$/.test(wire.event))
      opening.mark(
        `The script follows ${wire.event}, but starts with a ${wire === starts.call ? 'call' : 'text'}.`,
      );
  }
  for (const { event, next } of flow.trigger.type === 'trigger' ? flow.trigger.wires : []) {
    if (next && !followed.some((wire) => wire.next === next))
      opening.mark(
        `A script starts with a call or a text, so ${event} no longer leads to "${next}". Give that a script of its own.`,
      );
  }
}

/** Where Studio goes on after the conversation has ended. */
function finallyOf(sections: readonly Section[]): string[] {
  const branches = sections.flatMap(({ afterwards, place }) =>
    afterwards.length ? clause(`if ${WAITING_IN} = ${quoted(sectionName(place))}`, afterwards) : [],
  );
  return branches.length ? ['', ...block('finally', branches)] : [];
}

/** Declares the variables that nothing sets. */
function expected(opening: Section, sections: readonly Section[]): string[] {
  const set = new Set(sections.flatMap(({ sets }) => [...sets]));
  const unset = new Map(sections.flatMap(({ reads }) => [...reads]).filter(([name]) => !set.has(name)));
  for (const [name, origin] of unset)
    if (name !== FIRST_TEXT || !opening.survey.starts.text)
      opening.mark(`${origin} is set nowhere. Give it as the variable ${name}.`);
  return unset.size ? [attribute('expects', [...unset.keys()].join(', '))] : [];
}

/** Turns the text of a Studio export into a script. */
export function convert(text: string, { warn, beside }: ImportContext): string {
  const flow = readFlow(text, warn);
  const survey = new Survey(flow);
  const scope: Scope = { survey, names: new Names(survey), subflows: subflowsAmong(beside, survey) };
  const { call, text: texted } = survey.starts;
  const sectionFor = (widget: Widget, mode: Mode = call || !texted ? 'call' : 'text') =>
    new Section({ widget, scope, mode });
  const [opening, textOpening] = [sectionFor(flow.trigger), sectionFor(flow.trigger, 'text')];
  const start = opening.go((call ?? texted)?.next);
  const textStart = call && texted ? [element('media sms', textOpening.go(texted.next))] : [];
  markStarts(opening);
  for (const mark of textOpening.marks) opening.mark(mark);
  const reached = sectionsFrom([opening, textOpening]);
  const counts = limitLoops(reached);
  const sections = [...reached.values()];
  const expects = expected(opening, sections);
  const shared = sharedAttributes(sections);

  // A split that is missing from the sections has become responses, unless no call gets to its question.
  const used = new Set(sections.flatMap(({ widget, folded }) => [widget, ...folded]));
  const spare = [...flow.widgets.values()]
    .filter((widget) => widget.type !== 'trigger' && !used.has(widget))
    .map((widget) => write(sectionFor(widget)));
  // A widget that has several sections gets each of its warnings once.
  const warnings = [opening, ...sections].flatMap(
    ({
      widget,
      marks,
      place: {
        scope: { runBy },
      },
    }) => [...marks].map((mark) => `${runBy ? `${runBy.widget.name}, ` : ''}${widget.name}: ${mark}`),
  );
  for (const warning of new Set(warnings)) warn(warning.replace(/[\s\p{Cc}]+/gu, ' '));
  const ending = finallyOf(sections);
  const unreached = 'No call reaches these widgets, so they are kept inside an ignore at the end';
  if (spare.length) warn(`${unreached}: ${spare.map(({ widget }) => widget.name).join(', ')}.`);

  const lines = [
    ...comment('Imported from Twilio Studio.'),
    ...(flow.title.trim() ? [attribute('title', flow.title.trim())] : []),
    ...[...shared].filter(([, value]) => value !== 'en-US').map(([name, value]) => attribute(name, value)),
    ...(texted ? [attribute('channels', call ? 'phone, sms' : 'sms')] : []),
    ...expects,
    ...opening.comments,
    ...counts,
    ...(ending.length ? [element('set', WAITING_IN)] : []),
    ...textStart,
    // The first section follows anyway, but a go keeps that true when sections are moved.
    start,
    ...sections.flatMap((section) => linesOf(section, shared)),
    ...ending,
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
