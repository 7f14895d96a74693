import type { DialResult } from '../call.js';
import { Fault } from '../fault.js';
import { isE164, newSid } from '../identifiers.js';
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

function targetOf(tag: Tag): string {
  const identity = childrenOf(tag).find(({ name }) => name === 'Identity');
  return textOf(identity ?? tag);
}

function noun(target: Value, attributes: Record<string, Value>, children?: Shape['children']): Shape {
  const check = (tag: Tag): void => checkValue(`The text of <${tag.name}>`, targetOf(tag), target);
  return { text: true, attributes, children, check };
}

interface Ending {
  result: DialResult;
  hungUp?: boolean;
  sid?: string;
}

/** Twilio passes on a caller ID that is no number, and networks may refuse it. Here they always do. */
function lacksCallerId(tag: Tag, line: Line): boolean {
  const toPhone = textOf(tag) !== '' || childrenOf(tag).some(({ name }) => name === 'Number');
  return toPhone && !isE164(tag.attributes.callerId ?? line.identity.From ?? '');
}

async function ring(tag: Tag, { line }: Scene): Promise<Ending> {
  if (lacksCallerId(tag, line)) {
    line.report(
      new Fault(13214, "<Dial> has no phone number to show. Set callerId to one of the account's."),
    );
    return { result: 'failed' };
  }
  for (;;) {
    const act = await line.wait('dial');
    if (act.type === 'answer') return { result: act.result };
    if (act.type === 'hang-up') return { result: 'no-answer', hungUp: true };
    if (act.type === 'silence') {
      line.seconds += Number(tag.attributes.timeout ?? 30);
      return { result: 'no-answer' };
    }
  }
}

async function dequeue(queue: Tag, scene: Scene): Promise<Ending> {
  const bridge = new Bridge(webhookIn(queue, 'url', scene));
  const caller = await scene.queues.connect(textOf(queue), bridge);
  if (!caller) return { result: 'no-answer' };
  return { result: 'completed', sid: caller.sid, hungUp: await bridge.talk(scene.line, 'dial') };
}

/** Connects the caller to somebody else, or an agent to the first caller in a queue. */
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
    Number: noun(phoneNumber, { ...leg, ...detection, sendDigits: matching(/^[\d*#wW]+$/, 'keys, w or W') }),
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
  },

  check(tag) {
    const nouns = childrenOf(tag);
    if (nouns.length === 0) return checkValue('The text of <Dial>', textOf(tag), phoneNumber);
    const most = nouns.some(({ name }) => name === 'Queue') ? 1 : 10;
    if (textOf(tag) || nouns.length > most) {
      throw new Fault(
        SCHEMA_VIOLATION,
        '<Dial> takes a number as text, one <Queue>, or up to ten other nouns.',
      );
    }
  },

  async run(tag, scene) {
    const nouns = childrenOf(tag);
    scene.line.emit({ type: 'dial', target: textOf(tag) || nouns.map(targetOf).join(', ') });
    const queue = nouns.find(({ name }) => name === 'Queue');
    const { result, hungUp, sid = newSid('CA') } = await (queue ? dequeue(queue, scene) : ring(tag, scene));
    const bridged = result === 'completed';
    const talked = bridged ? Math.min(30, Number(tag.attributes.timeLimit ?? 30)) : 0;
    scene.line.seconds += talked;
    const action = webhookIn(tag, 'action', scene, {
      DialCallStatus: result,
      DialCallSid: sid,
      DialBridged: String(bridged),
      ...(bridged && { DialCallDuration: String(talked) }),
    });
    return conclude(scene, action, hungUp ? CALLER_HUNG_UP : undefined);
  },
};
