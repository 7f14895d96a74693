import type { Ending } from '../call.js';
import { Fault } from '../fault.js';
import { isE164, newSid } from '../identifiers.js';
import { ring, TALK_SECONDS, targetOf } from '../legs.js';
import type { Line } from '../line.js';
import { Bridge } from '../queues.js';
import {
  address,
  anyText,
  checkValue,
  flag,
  matching,
  method,
  oneOf,
  recordingAttributes,
  SCHEMA_VIOLATION,
  type Shape,
  type Value,
  whole,
} from '../schema.js';
import { CALLER_HUNG_UP, conclude, type Scene, type Verb, webhookIn } from '../verb.js';
import { childrenOf, type Tag, textOf } from '../xml.js';
import { queueName } from './enqueue.js';

const phoneNumber: Value = { expected: 'a number such as +12025550123', code: 13223, accepts: isE164 };

const leg: Record<string, Value> = {
  url: address,
  method,
  statusCallback: address,
  statusCallbackMethod: method,
  statusCallbackEvent: matching(
    /^((initiated|ringing|answered|completed)( |$))+$/,
    'any of initiated, ringing, answered, completed',
  ),
};

const detection: Record<string, Value> = {
  machineDetection: oneOf('Enable', 'DetectMessageEnd'),
  amdStatusCallback: address,
  amdStatusCallbackMethod: method,
};

function noun(target: Value, attributes: Record<string, Value>, children?: Shape['children']): Shape {
  const check = (tag: Tag): void => checkValue(`The text of <${tag.name}>`, targetOf(tag), target);
  return { text: true, attributes, children, check };
}

/** What some networks send for a withheld number: words such as ANONYMOUS, spelled on a keypad. */
const WITHHELD = ['+266696687', '+7378742833', '+2562533', '+8656696', '+86282452253'];

/** Twilio passes on a caller ID that is no number, and networks may refuse it. Here they always do. */
function lacksCallerId(tag: Tag, line: Line): boolean {
  const toPhone = textOf(tag) !== '' || childrenOf(tag).some(({ name }) => name === 'Number');
  const shown = tag.attributes.callerId ?? line.identity.From ?? '';
  return toPhone && (!isE164(shown) || WITHHELD.includes(shown));
}

async function dequeue(queue: Tag, timeout: number, scene: Scene): Promise<Ending> {
  const { line } = scene;
  line.emit({ type: 'dial', target: textOf(queue) });
  const bridge = new Bridge(webhookIn(queue, 'url', scene));
  const caller = await scene.queues.connect(textOf(queue), bridge);
  if (!caller) {
    // Twilio waits for a caller until the timeout, and about five seconds more.
    line.seconds += timeout + 5;
    return { status: 'no-answer', params: { DequeueResult: 'queue-empty' } };
  }
  const params = {
    DequeueResult: 'bridged',
    DequeuedCallSid: caller.sid,
    DequeuedCallDuration: String(TALK_SECONDS),
  };
  return {
    status: 'completed',
    bridged: true,
    sid: caller.sid,
    params,
    hungUp: await bridge.talk(line, 'dial'),
  };
}

async function connect(tag: Tag, scene: Scene): Promise<Ending> {
  const { line, conferences } = scene;
  const [first] = childrenOf(tag);
  if (first?.name === 'Queue') return dequeue(first, Number(tag.attributes.timeout ?? 30), scene);
  if (first?.name === 'Conference') return conferences.join(line, first);
  if (!lacksCallerId(tag, line)) return ring(tag, scene);
  line.report(new Fault(13214, "<Dial> has no phone number to show. Set callerId to one of the account's."));
  return { status: 'failed' };
}

/** Connects the caller to somebody else or to a conference, or an agent to the first caller in a queue. */
export const dial: Verb = {
  attributes: {
    ...recordingAttributes,
    action: address,
    answerOnBridge: flag,
    callerId: matching(/^[\w+.:@-]+$/, 'a phone number or a client name'),
    hangupOnStar: flag,
    method,
    record: matching(
      /^(true|false|do-not-record|record-from-(answer|ringing)(-dual)?)$/,
      'do-not-record, record-from-answer or record-from-ringing',
    ),
    recordingTrack: oneOf('both', 'inbound', 'outbound'),
    referMethod: method,
    referUrl: address,
    ringTone: matching(/^([a-z]{2}|us-old)$/, 'a country such as us'),
    sequential: flag,
    timeLimit: whole(1, 86_400),
    timeout: whole(5, 600),
  },
  text: true,
  children: {
    Number: noun(phoneNumber, {
      ...leg,
      ...detection,
      sendDigits: matching(/^[\dA-D*#wW]+$/, 'keys, w or W'),
    }),
    Sip: noun(matching(/^sips?:\S{1,250}$/, 'an address such as sip:desk@example.com'), {
      ...leg,
      ...detection,
      username: anyText,
      password: anyText,
    }),
    Client: noun(matching(/^\S{1,256}$/, 'a name without spaces'), leg, {
      Identity: { text: true },
      Parameter: { attributes: { name: anyText, value: anyText } },
    }),
    Queue: noun(queueName, { url: address, method }),
    Conference: noun(matching(/^.{1,128}$/s, 'a name of 1 to 128 characters'), {
      beep: oneOf('true', 'false', 'onEnter', 'onExit'),
      endConferenceOnExit: flag,
      maxParticipants: whole(2, 250),
      muted: flag,
      participantLabel: matching(/^.{1,128}$/s, 'a label of 1 to 128 characters'),
      startConferenceOnEnter: flag,
      waitMethod: method,
      waitUrl: anyText,
    }),
  },

  check(tag) {
    const nouns = childrenOf(tag);
    if (nouns.length === 0) return checkValue('The text of <Dial>', textOf(tag), phoneNumber);
    const most = nouns.some(({ name }) => name === 'Queue' || name === 'Conference') ? 1 : 10;
    if (textOf(tag) || nouns.length > most) {
      throw new Fault(
        SCHEMA_VIOLATION,
        '<Dial> takes a number as text, one <Queue> or <Conference>, or up to ten other nouns.',
      );
    }
  },

  async run(tag, scene) {
    const { status, bridged = false, hungUp, sid = newSid('CA'), params } = await connect(tag, scene);
    const talked = bridged ? Math.min(TALK_SECONDS, Number(tag.attributes.timeLimit ?? TALK_SECONDS)) : 0;
    scene.line.seconds += talked;
    const isConference = childrenOf(tag)[0]?.name === 'Conference';
    const action = webhookIn(tag, 'action', scene, {
      DialCallStatus: status,
      DialBridged: String(bridged),
      ...params,
      ...(!isConference && { DialCallSid: sid }),
      // A leg that picked up has a duration, though it was never put through.
      ...(status === 'completed' && { DialCallDuration: String(talked || 1) }),
    });
    return conclude(scene, action, hungUp ? CALLER_HUNG_UP : undefined);
  },
};
