import type { CallEvent } from './call.js';
import { Fault } from './fault.js';
import { isAudio, type Reply, shown } from './http.js';
import type { Line } from './line.js';
import { validate } from './schema.js';
import type { Setting, Verb } from './verb.js';
import { connect } from './verbs/connect.js';
import { hangup, leave, redirect, reject } from './verbs/control.js';
import { dial } from './verbs/dial.js';
import { enqueue } from './verbs/enqueue.js';
import { gather } from './verbs/gather.js';
import { pause } from './verbs/pause.js';
import { pay } from './verbs/pay.js';
import { play } from './verbs/play.js';
import { record } from './verbs/record.js';
import { say } from './verbs/say.js';
import { start, stop } from './verbs/stream.js';
import { childrenOf, parseXml, type Tag } from './xml.js';

const ANYWHERE = { Say: say, Play: play, Pause: pause, Redirect: redirect, Hangup: hangup };

/** The verbs that each kind of document may hold. */
export const VERBS: Record<Setting, Record<string, Verb>> = {
  call: {
    ...ANYWHERE,
    Gather: gather,
    Reject: reject,
    Dial: dial,
    Enqueue: enqueue,
    Record: record,
    Pay: pay,
    Connect: connect,
    Start: start,
    Stop: stop,
  },
  queue: { ...ANYWHERE, Gather: gather, Leave: leave },
  announcement: ANYWHERE,
  whisper: { Say: say, Play: play, Gather: gather, Hangup: hangup },
};

const XML_TYPES = ['text/xml', 'application/xml', 'text/html'];

function decode(body: Buffer, contentType = ''): string {
  const charset = /charset="?([\w-]+)/i.exec(contentType)?.[1] ?? 'utf-8';
  try {
    return new TextDecoder(charset, { fatal: true }).decode(body);
  } catch {
    throw new Fault(12100, `The TwiML is not valid ${charset}.`);
  }
}

/** The Response in a reply. Plain text is taken as the content of the verb `plain`. */
export function rootOf(
  { url, type, headers, body }: Reply,
  emit: (event: CallEvent) => void,
  plain: string,
): Tag {
  if (!XML_TYPES.includes(type) && type !== 'text/plain') {
    throw new Fault(12300, `${shown(url)} answered with the type "${type}". Send TwiML as text/xml.`);
  }
  if (!body) throw new Fault(11750, `${shown(url)} answered with more than 64 kB. Split it with <Redirect>.`);
  const xml = decode(body, headers['content-type']);
  emit({ type: 'twiml', xml });
  if (type === 'text/plain' && !xml.trimStart().startsWith('<')) {
    return { name: 'Response', attributes: {}, content: [{ name: plain, attributes: {}, content: [xml] }] };
  }
  const root = parseXml(xml);
  if (root.name !== 'Response') throw new Fault(12100, `The root must be <Response>, not <${root.name}>.`);
  return root;
}

/** The verbs of a webhook's reply, all checked before any runs. A reply that is audio is played at once. */
export function readDocument(reply: Reply, setting: Setting, line: Line): Tag[] {
  if (isAudio(reply.type)) {
    line.emit({ type: 'play', url: shown(reply.url), contentType: reply.type });
    return [];
  }
  const root = rootOf(reply, (event) => line.emit(event), 'Say');
  validate(root, { children: VERBS[setting] });
  return childrenOf(root);
}
