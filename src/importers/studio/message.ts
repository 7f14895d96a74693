import { reply } from './gather.js';
import { block, wrapped } from './markup.js';
import type { Section } from './section.js';
import { NEW_LINE, speechOf } from './templates.js';

export const OTHER_PARTY =
  /^(\{\{\s*(contact\.channel\.address|trigger\.(call|message|conversation)\.(From|Caller|Author))\s*\}\})?$/;

/** Send Message and Send & Wait For Reply: the conversation itself when that is by text, and otherwise an `sms`. */
export function message(section: Section): string[] {
  const { mode } = section.place;
  const waits = section.widget.type === 'send-and-wait-for-reply';
  const to = section.setting('to');
  const markup = speechOf(section.setting('body'), section);
  const text = wrapped(markup.replaceAll(`${NEW_LINE} `, `${NEW_LINE}\n`));
  if (waits && mode === 'text') return reply(section, text);
  const next = section.next(waits ? 'timeout' : 'sent');
  if (!OTHER_PARTY.test(to)) {
    section.mark(
      `Only the other party can be texted, so nothing is sent to ${to}. Send this with a request or an action.`,
    );
    return [...block('ignore', text), section.go(next)];
  }
  // Studio's texts in a row become one reply, with a line for each.
  if (mode === 'text') return [...text, ...(section.leadsOn(next) ? [NEW_LINE] : []), section.go(next)];
  if (waits)
    section.mark(
      mode === 'ended'
        ? 'The conversation is over, so a reply to this text starts a new one.'
        : 'A call cannot wait for a text, so this goes on as if no reply came. Ask with a prompt instead.',
    );
  const failed = section.failure(section.next(waits ? 'deliveryFailure' : 'failed'));
  return [...block('sms', [...text, failed]), waits && mode === 'ended' ? '[[exit]]' : section.go(next)];
}
