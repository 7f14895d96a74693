import { FIRST_TEXT } from '../../conversation/channels.js';
import type { Section } from './section.js';
import { stepsOf } from './survey.js';

const CALL = new Map([
  ['From', 'call.from'],
  ['Caller', 'call.from'],
  ['Author', 'call.from'],
  ['To', 'call.to'],
  ['Called', 'call.to'],
  ['CallSid', 'call.id'],
  ['Direction', 'call.direction'],
]);

/** The part of a widget's results that each of Studio's fields is. A reply has the widget's own name. */
const PARTS = new Map([
  ['Digits', 'digits'],
  ['SpeechResult', 'speech'],
  ['inbound.Body', 'reply'],
  ['RecordingUrl', 'recording'],
  ['DialCallStatus', 'status'],
  ['DialCallDuration', 'seconds'],
  ['parsed', ''],
  ['body', ''],
]);

const RECEIPT = new Map([
  ['PaymentConfirmationCode', 'confirmation'],
  ['PaymentCardNumber', 'last4'],
]);

/** The script's name for a Liquid path. What nothing sets is later declared as given from outside. */
export function nameOf(path: string, section: Section): string {
  const { names, survey } = section;
  const steps = stepsOf(path);
  const [root = '', second = '', third = ''] = steps;
  const into = (name: string, used: number): string =>
    [section.read(name, steps.slice(0, used).join('.')), ...steps.slice(used).map(keyOf)].join('.');
  const keyOf = (step: string): string => {
    const key = step === 'size' ? 'length' : step === 'first' ? '0' : step.replace(/[^\p{L}\p{N}_]/gu, '_');
    if (step === 'last' || /[^\p{L}\p{N}_]/u.test(step))
      section.mark(`"${step}" in ${path} is read as the key "${key}". Have the data supply that key.`);
    return key;
  };

  const start = `${root}.${second}`;
  if (start === 'flow.variables' && third) return into(names.variable(third), 3);
  if (start === 'flow.data' && third) return into(names.given(third), 3);
  if (start === 'flow.sid') return 'call.id';
  if (start === 'contact.channel') return survey.outbound ? 'call.to' : 'call.from';
  if (start === 'flow.channel') return survey.outbound ? 'call.from' : 'call.to';
  if (root === 'trigger') {
    if (third === 'parameters' && steps[3])
      return into(second === 'parent' ? names.parameter(steps[3]) : names.given(steps[3]), 4);
    if (third === 'Body') return into(FIRST_TEXT, 3);
    return CALL.get(third) ?? into(names.given(steps.slice(1, 3).join(' ') || root), 3);
  }
  if (root !== 'widgets' || !second) return into(names.local(root), 1);
  // A subflow's results are its variables, whatever they are named.
  if (survey.flow.widgets.get(second)?.type === 'run-subflow') return into(names.result(second, third), 3);
  const ofReceipt = RECEIPT.get(third);
  if (ofReceipt) return `${into(names.result(second), steps.length)}.${ofReceipt}`;
  const used = third === 'inbound' ? 4 : 3;
  const field = steps.slice(2, used).join('.');
  return (
    CALL.get(field.replace('inbound.', '')) ?? into(names.result(second, PARTS.get(field) ?? field), used)
  );
}
