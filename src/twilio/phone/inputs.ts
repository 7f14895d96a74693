import type {
  HandoverDefinition,
  HandoverResult,
  Handovers,
  WebhookParams,
} from '../../contracts/handover.js';
import { messageOf } from '../../contracts/logger.js';
import type { Input } from '../../contracts/turn.js';
import type { Value } from '../../language/value.js';
import { field } from '../request.js';
import type { Form } from '../signature.js';

const FINAL_STATUSES = ['completed', 'busy', 'failed', 'no-answer', 'canceled'];

/** Whether a webhook says that the caller is no longer there. */
export function isOver(form: Form): boolean {
  return (
    FINAL_STATUSES.includes(field(form, 'CallStatus') ?? '') ||
    form.Digits === 'hangup' ||
    form.QueueResult === 'hangup'
  );
}

export const isResult = (given: unknown): given is HandoverResult =>
  typeof (given as HandoverResult | undefined)?.result === 'string';

export const paramsOf = (form: Form): WebhookParams =>
  Object.fromEntries(Object.keys(form).map((name) => [name, field(form, name)]));

/** What a request to a handover's action says. A reader that throws has failed its handover. */
export function resultIn(form: Form, definition: HandoverDefinition, own?: Value): HandoverResult {
  try {
    const given = definition.result
      ? definition.result(paramsOf(form), structuredClone(own))
      : { result: 'done' };
    if (!isResult(given)) throw new Error('its result() must return an object such as { result: "done" }');
    const { result, detail, value, variables } = given;
    return { result, detail: detail === undefined ? detail : String(detail), value, variables };
  } catch (error) {
    return { result: 'failed', detail: messageOf(error) };
  }
}

function answerIn(form: Form): Input {
  // Twilio does not promise a confidence, and sends 0 for none.
  const confidence = Number(field(form, 'Confidence'));
  return {
    keys: field(form, 'Digits'),
    speech: field(form, 'SpeechResult'),
    ...(confidence > 0 && { confidence }),
    silence: true,
  };
}

/** What a webhook says of the step that a call waits at. After a hang-up, only what was achieved counts. */
export function inputOf(form: Form, waitingAt: string, handovers: Handovers, own?: Value): Input {
  const over = isOver(form);
  if (waitingAt === 'prompt') return over ? {} : answerIn(form);
  const definition = handovers.get(waitingAt);
  if (!definition?.twiml) return {};
  const input = resultIn(form, definition, own);
  return over && (input.result === 'failed' || input.value === '') ? {} : input;
}
