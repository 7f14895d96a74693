import { destinationOf } from '../../conversation/destination.js';
import { held, type Site } from './expressions.js';
import { reply } from './gather.js';
import { block, element, escaped, wrapped } from './markup.js';
import type { Section } from './section.js';
import { itemsOf } from './split.js';
import { speechOf, termOf } from './templates.js';

const OTHER_PARTY = /^(\{\{\s*(contact\.channel\.address|trigger\.(call|message)\.(From|Caller))\s*\}\})?$/;

function targetOf(written: string, prefix: string, site: Site): string {
  const { section } = site;
  const whole = written.toLowerCase().startsWith(prefix) ? written : prefix + written;
  if (/\{[{%]/.test(written)) return element('$', held(termOf(whole, site), site));
  const figures = whole.replace(/[\s().-]/g, '');
  const found = destinationOf(whole) ?? destinationOf(`${figures.length === 10 ? '+1' : '+'}${figures}`);
  if (found?.kind === 'number' && /^\d{10}$/.test(figures))
    section.mark(`"${written}" has no country code, so +1 is assumed. Check it.`);
  if (found) return escaped(found.kind === 'number' ? found.address : whole);
  section.mark(`"${written}" cannot be dialled. Write a number with its country code.`);
  return element('$', section.read(section.result('number'), `The number for ${section.widget.name}`));
}

function markAfterwards(section: Section, event: string): string | undefined {
  const next = section.next(event);
  if (next)
    section.mark(
      `Once answered, the call ends with that conversation, where Studio went on to "${next}". Move what must still happen before this step.`,
    );
  return next;
}

export function connect(section: Section): string[] {
  const site: Site = { section, before: [] };
  const noun = section.setting('noun') || 'number';
  const to = section.setting('to');
  if (OTHER_PARTY.test(section.widget.properties.caller_id?.toString() ?? '')) section.setting('caller_id');
  const after = markAfterwards(section, 'callCompleted');
  if (!/^(number|number-multi|client|sip)$/.test(noun)) {
    section.mark(`A call cannot be connected to a ${noun} ("${to}"). Add a transfer or a queue.`);
    return [section.go(after)];
  }
  const targets = noun === 'number-multi' ? itemsOf(to) : [section.setting('sip_endpoint') || to];
  if (targets.length > 1) section.mark('Studio rang these numbers at once. Here they ring in turn.');
  const prefix = noun.startsWith('number') ? '' : `${noun}:`;
  const chosen = noun === 'sip' || targets.length > 1 ? targets : [to];
  const transfers = chosen.map((target) => element('transfer', targetOf(target, prefix, site)));
  const asked = section.survey.readers.has(`widgets.${section.widget.name}.DialCallStatus`);
  section.yields = true;
  return [
    ...site.before,
    ...transfers,
    ...(asked ? [section.set(section.result('status'), 'no-answer')] : []),
    section.go(after),
  ];
}

/** Enqueue Call and Send to Flex. */
export function enqueue(section: Section): string[] {
  const site: Site = { section, before: [] };
  const written = section.setting('queue_name');
  const fixed = written.replace(/[^\p{L}\p{N}_-]+/gu, '_').slice(0, 64);
  const name = /\{[{%]/.test(written) ? element('$', held(termOf(written, site), site)) : fixed || 'agents';
  if (!written)
    section.mark(
      'Flex and TaskRouter have no equivalent. The caller waits in the queue "agents": give your agents a script with a dequeue, or put a transfer here.',
    );
  else if (!name.startsWith('[[') && name !== written)
    section.mark(`The queue "${written}" is named ${name} here. Tell its agents.`);
  markAfterwards(section, 'callComplete');
  const failed = section.next('failedToEnqueue') ?? section.next('callFailure');
  section.yields = true;
  return [...site.before, element('queue', name), section.go(failed)];
}

export function voicemail(section: Section): string[] {
  const name = section.result('recording');
  const [recorded, silent] = [section.next('recordingComplete'), section.next('noAudio')];
  // After a hangup the script runs on as if the recording had ended.
  if (section.widget.wires.some(({ event, next }) => event === 'hangup' && next === recorded))
    section.next('hangup');
  section.sets.add(name);
  section.yields = true;
  return [
    element('record', name),
    ...(recorded === silent ? [] : [element('if not', name, section.go(silent))]),
    section.go(recorded),
  ];
}

/** Send Message and Send & Wait For Reply: a text during a call, and otherwise the conversation itself. */
export function message(section: Section): string[] {
  const waits = section.widget.type === 'send-and-wait-for-reply';
  const to = section.setting('to');
  if (waits && !section.survey.spoken) return reply(section);
  const text = wrapped(speechOf(section.setting('body'), section));
  if (!OTHER_PARTY.test(to)) {
    section.mark(
      `Only the other party can be texted, so nothing is sent to ${to}. Send this with a request or an action.`,
    );
    return [...block('ignore', text), section.follow(waits ? 'timeout' : 'sent')];
  }
  if (!section.survey.spoken) return [...text, section.follow('sent')];
  if (waits)
    section.mark(
      'A call cannot wait for a text, so this goes on as if no reply came. Ask with a prompt instead.',
    );
  const failed = section.failure(section.next(waits ? 'deliveryFailure' : 'failed'));
  return [...block('sms', [...text, failed]), section.follow(waits ? 'timeout' : 'sent')];
}
