import { recordsIn, setting, textOf } from './flow.js';
import { gather } from './gather.js';
import { element, quoted } from './markup.js';
import { request } from './request.js';
import { sayPlay } from './say.js';
import type { Section } from './section.js';
import { split } from './split.js';
import { connect, enqueue, message, voicemail } from './telephony.js';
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
    'No payment is taken. Add a transfer to a payment line, or an action.',
    /error|fail/i,
  ],
  [/^run-subflow/, 'A subflow is a file of its own. Import it, and include it here.', /^completed/],
  [/^make-outgoing-call/, 'A script does not dial. Place its calls with a campaign.', /^answered$/],
  [
    /^(record-call|call-recording)/,
    'The call is not recorded. Start the recording with an action.',
    /^success/,
  ],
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
    `The widget type ${type} has no equivalent, and ${taken?.next ? `goes on as after "${taken.event}"` : 'ends the call'}. ${advice}`,
  );
  for (const { event } of wires) section.next(event);
  const branches = others.map(({ event, next }) => {
    const result = section.read(section.result('event'), `How ${section.widget.name} ended`);
    return element('if', result, '=', quoted(event), section.go(next));
  });
  return [...branches, section.go(taken?.next)];
}

const WRITERS = new Map([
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
  ['send-message', message],
  ['send-and-wait-for-reply', message],
]);

/** Canvas positions, Studio's own plumbing, and values that are Studio's defaults or what a script does anyway. */
const UNREMARKABLE =
  /^(offset|service|channel|\w+_sid|\w+_method|\w+UrlMethod): |^\w+: (false|default|auto|\[\]|\{\})?$|^(profanity_filter|play_beep|barge_in): true$|^trim: trim-silence$|^timeout: (5|30|3600)$|^max_length: 300$|^finish_on_key: #$|^from: \{\{flow\.channel\.address\}\}$/;

/** Writes a widget's section, and marks every wire and setting that it did not take over. */
export function write(section: Section): Section {
  const { widget, handled } = section;
  section.lines = (WRITERS.get(widget.type) ?? standIn)(section);
  for (const { event, next } of widget.wires) {
    if (next && !handled.has(`on ${event}`))
      section.mark(
        `The wire from "${event}" to "${next}" has no equivalent. Add a go where it should happen.`,
      );
  }
  const settings = Object.keys(widget.properties)
    .filter((name) => !handled.has(name))
    .map(
      (name) =>
        `${name}: ${/password|token|secret/i.test(name) && setting(widget, name) ? '…' : setting(widget, name)}`,
    )
    .filter((pair) => !UNREMARKABLE.test(pair));
  if (settings.length) section.mark(`These settings are not carried over: ${settings.join('; ')}.`);
  return section;
}
