import { setTimeout as sleep } from 'node:timers/promises';
import type { CallRef, Reply } from '../../calls/exchange.js';
import type { Runnable } from '../../conversation/runnable.js';
import { escapeXml } from '../../conversation/speech/ssml.js';
import { documentFor } from '../phone/handover.js';
import { type RecordingState, switchRecording } from '../phone/recording.js';
import type { Webhook } from '../phone/signed-webhook.js';
import { type Relaying, withHoldingLine } from '../phone/voice.js';
import { field } from '../request.js';
import { type Connection, type Frame, type Listener, ProtocolError } from '../sockets/connection.js';
import { SocketEndpoint, type SocketParts } from '../sockets/socket-endpoint.js';
import { assetsAt, type Links, linksOf } from '../twiml/links.js';
import { document, twimlOf } from '../twiml/twiml.js';
import { Profile } from './profile.js';
import { HEARD, type Opening, Session } from './session.js';

/** After this many sessions in a row have failed at one prompt, the call goes on over webhooks. */
const MOST_FAILURES = 3;
/** How long a stopping server waits for the Connect actions of the calls whose sessions it has ended. */
const WAIT_FOR_ACTIONS_MS = 1000;

/** Keys are reported during our speech, so that the opt-out key always works. */
const INPUT_ATTRIBUTES =
  'dtmfDetection="true" interruptible="any" reportInputDuringAgentSpeech="dtmf" partialPrompts="true" events="speaker-events"';

/** Where a session starts: at the reply that begins with this turn, or a later one. */
interface Start {
  readonly turn: number;
  /** Only its question is to be said. */
  readonly heard?: boolean;
  readonly failures?: number;
}

function withoutHeardPart(reply: Reply, heard?: boolean): Reply {
  const question = reply.cues.filter(({ asking }) => asking);
  return heard && question.length ? { ...reply, cues: question } : reply;
}

/** Phone calls over ConversationRelay. A socket holds nothing that the store does not, so any process can go on. */
export class Relay extends SocketEndpoint implements Relaying {
  private readonly profiles = new WeakMap<Runnable, Profile>();
  /** The calls whose sockets are here; once the server is stopping, those whose action has yet to come. */
  private readonly calls = new Set<string>();

  constructor(parts: SocketParts) {
    super(parts, '/relay');
  }

  async connect(call: CallRef, reply: Reply, links: Links, start: Start): Promise<string> {
    const { turn, heard, failures = 0 } = start;
    // A Gather needs no server while the caller listens and answers, so the server can restart meanwhile.
    if (this.closing) return twimlOf(withoutHeardPart(reply, heard), links, turn);
    const { attributes, children } = await this.profile(call);
    const action = escapeXml(links.turn(turn, { session: failures }));
    const { record, recording } = links.webhook.query;
    const note = Buffer.from(JSON.stringify([turn, heard, links.base, { record, recording }])).toString(
      'base64url',
    );
    const relay = `<ConversationRelay ${this.address(links.base)} ${attributes} ${INPUT_ATTRIBUTES}>`;
    return document(
      `<Connect action="${action}" method="POST">${relay}${children}${this.ticket(call, note)}</ConversationRelay></Connect>`,
    );
  }

  async resume(call: CallRef, flow: string, turn: number, webhook: Webhook): Promise<string> {
    const { form, query, base } = webhook;
    const { exchange, logger } = this.parts;
    if (this.closing) this.calls.delete(call.id);
    const { first, reply } = await exchange.latest(call, turn);
    const links = linksOf(webhook, flow, true);
    const switched = switchRecording(reply, links, first);
    if (switched) return switched;
    if (reply.wait.kind === 'hold')
      return twimlOf(await withHoldingLine(exchange, call, reply), links, first);
    if (reply.wait.kind !== 'prompt') return documentFor(this.parts, call, reply, links, first);

    const handoff = field(form, 'HandoffData');
    const failures = handoff ? 0 : 1 + ((first === turn && query.session) || 0);
    if (failures < MOST_FAILURES)
      return this.connect(call, reply, links, { turn: first, heard: handoff === HEARD, failures });
    logger.warn(
      { call: call.id, code: field(form, 'ErrorCode') },
      `ConversationRelay failed ${MOST_FAILURES} times, so the call goes on over webhooks. Check that WebSocket upgrades reach ${base}/relay.`,
    );
    return twimlOf(reply, linksOf(webhook, flow), first);
  }

  override async close(): Promise<void> {
    await super.close();
    for (let waited = 0; this.calls.size && waited < WAIT_FOR_ACTIONS_MS; waited += 20) await sleep(20);
    this.calls.clear();
  }

  protected identity(frame: Frame): Frame {
    if (frame.type !== 'setup') throw new ProtocolError('its first frame is not setup');
    return frame;
  }

  protected listen(connection: Connection, call: CallRef, note: string): Listener {
    const { exchange, outages, logger } = this.parts;
    const [turn, heard, base, recording = {}]: [number, boolean, string, RecordingState?] = JSON.parse(
      Buffer.from(note, 'base64url').toString(),
    );
    const open = async (): Promise<Opening> => {
      const { first, reply } = await exchange.latest(call, turn);
      const stored = reply.optOutKey && (await exchange.read(call))?.call;
      return {
        reply: withoutHeardPart(reply, heard && first === turn),
        profile: await this.profile(call),
        list: () => stored && exchange.optOuts.add(stored),
      };
    };
    this.calls.add(call.id);
    connection.closed.then(() => this.closing || this.calls.delete(call.id));
    const assetUrl = assetsAt(base);
    return new Session(
      { exchange, outages, logger, connection, call, recording, assetUrl },
      outages.withRetry(open),
    );
  }

  private async profile(call: CallRef): Promise<Profile> {
    const state = await this.parts.exchange.read(call);
    if (!state) throw new Error(`The call ${call.id} is not in the store.`);
    const flow = await this.parts.flows.version(state.call.version);
    const profile = this.profiles.get(flow) ?? new Profile(flow);
    this.profiles.set(flow, profile);
    return profile;
  }
}
