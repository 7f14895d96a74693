import type { Input } from '../../contracts/turn.js';
import { field } from '../request.js';
import type { Form } from '../signature.js';

const OVER = ['completed', 'busy', 'failed', 'no-answer', 'canceled'];

/** Whether a webhook says that the caller is no longer there. */
export function isOver(form: Form): boolean {
  return (
    OVER.includes(field(form, 'CallStatus') ?? '') ||
    form.Digits === 'hangup' ||
    form.QueueResult === 'hangup'
  );
}

/** What a webhook says of the step that a call is waiting at. After a hang-up, only what was achieved counts. */
export function inputOf(form: Form, waitingAt: string): Input {
  const over = isOver(form);
  const outcome = (detail: string | undefined, good: readonly string[]): Input => {
    if (good.includes(detail ?? '')) return { result: 'done', detail };
    return over ? {} : { result: 'failed', detail };
  };
  switch (waitingAt) {
    case 'prompt':
      return over ? {} : { keys: field(form, 'Digits'), speech: field(form, 'SpeechResult'), silence: true };
    case 'transfer':
    case 'dequeue':
      return outcome(field(form, 'DialCallStatus'), ['completed', 'answered']);
    case 'queue':
      return outcome(field(form, 'QueueResult'), [
        'bridged',
        'bridging-in-process',
        'redirected-from-bridged',
      ]);
    case 'record': {
      const value = field(form, 'RecordingUrl') ?? '';
      return over && !value ? {} : { result: 'done', value };
    }
    default:
      return {};
  }
}

/** A request for what to play to a caller who is waiting in a queue. */
export function queuedInput(form: Form): Input {
  const count = (name: string): number => Number(field(form, name)) || 0;
  const queue = {
    position: count('QueuePosition') || 1,
    size: count('CurrentQueueSize'),
    waited: count('QueueTime'),
    average: count('AvgQueueTime'),
  };
  return { result: 'waiting', variables: { queue } };
}
