import { connect } from './connect.js';
import { recordsIn, textOf } from './flow.js';
import { gather } from './gather.js';
import { element, quoted } from './markup.js';
import { message } from './message.js';
import { payment } from './payment.js';
import { enqueue } from './queue.js';
import { callRecording, voicemail } from './recording.js';
import { request } from './request.js';
import { sayPlay } from './say.js';
import type { Section } from './section.js';
import { markSettings } from './settings.js';
import { split } from './split.js';
import { subflow } from './subflow.js';
import { assignment } from './templates.js';

function setVariables(section: Section): string[] {
  section.setting('variables');
  const lines = recordsIn(section.widget.properties.variables).flatMap(({ key, value, type }) => {
    if (type === 'json_object' && !/^\s*\{\{[^{}]*\}\}\s*$/.test(textOf(value)))
      section.mark(
        `"${textOf(key)}" was a JSON object, and is text here. Put it in a data file, and import that.`,
      );
    return assignment(section.names.variable(textOf(key)), textOf(value), section);
  });
  return [...lines, section.follow('next')];
}

/** What to do about each widget that has no equivalent, and the event that stands in for it. */
const ADVICE: readonly (readonly [type: RegExp, advice: string, event: RegExp])[] = [
  [
    /^capture-payments/,
    'Only a card can be charged here, and only with an amount. Add a pay.',
    /error|fail/i,
  ],
  [
    /^run-subflow/,
    "Its subflow was not found. Save that beside this flow, with its SID or this widget's name as the file's name, and import again.",
    /^completed/,
  ],
  [/^make-outgoing-call/, 'A script does not dial. Place its calls with a campaign.', /^answered$/],
  [/^add-twiml-redirect/, 'Other TwiML is not run. Write its steps here.', /^return/],
];

/** Keeps every wire of a widget that does nothing here, behind a variable for whatever replaces it to set. */
function standIn(section: Section): string[] {
  const { type, wires } = section.widget;
  const fallback = [/./, 'Replace it with a request or an action.', /success|next|complete|return/i] as const;
  const [, advice, usual] = ADVICE.find(([pattern]) => pattern.test(type)) ?? fallback;
  const taken = wires.find(({ event }) => usual.test(event));
  const others = wires.filter(({ next }) => next && next !== taken?.next);
  section.mark(
    `This ${type} widget is not carried over, and ${taken?.next ? `goes on as after "${taken.event}"` : 'ends the call'}. ${advice}`,
  );
  for (const { event } of wires) section.next(event);
  const branches = others.map(({ event, next }) => {
    const result = section.read(section.result('event'), `How ${section.widget.name} ended`);
    return element('if', result, '=', quoted(event), section.go(next));
  });
  return [...branches, section.go(taken?.next)];
}

/** A writer that gives undefined has no equivalent for this use of its widget. */
const WRITERS = new Map<string, (section: Section) => string[] | undefined>([
  ['say-play', sayPlay],
  ['gather-input-on-call', gather],
  ['split-based-on', split],
  ['set-variables', setVariables],
  ['make-http-request', request],
  ['run-function', request],
  ['connect-call-to', connect],
  ['enqueue-call', enqueue],
  ['send-to-flex', enqueue],
  ['record-voicemail', voicemail],
  ['record-call', callRecording],
  ['capture-payments', payment],
  ['run-subflow', subflow],
  ['send-message', message],
  ['send-and-wait-for-reply', message],
]);

/** Writes a widget's section, and marks every wire and setting that it did not take over. */
export function write(section: Section): Section {
  const { widget, handled } = section;
  section.lines = WRITERS.get(widget.type)?.(section) ?? standIn(section);
  for (const { event, next } of widget.wires) {
    if (next && !handled.has(`on ${event}`))
      section.mark(
        `The wire from "${event}" to "${next}" has no equivalent. Add a go where it should happen.`,
      );
  }
  markSettings(section);
  return section;
}
