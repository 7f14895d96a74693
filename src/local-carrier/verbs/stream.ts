import { Fault } from '../fault.js';
import { CallRecording } from '../recordings.js';
import {
  address,
  anyText,
  method,
  oneOf,
  onlyChild,
  recordingAttributes,
  SCHEMA_VIOLATION,
  type Shape,
} from '../schema.js';
import { Fork } from '../sockets/fork.js';
import { demand, openSocket, parameter, socketAddress } from '../sockets/socket.js';
import { type Verb, webhookIn } from '../verb.js';

const HANDSHAKE_FAILED = 31920;
const MAX_FORKS = 4;

/** Forks the call's audio to a socket or a recording, and goes on. A socket that fails does not stop the call. */
export const start: Verb = {
  children: {
    Recording: {
      attributes: {
        ...recordingAttributes,
        name: anyText,
        channels: oneOf('mono', 'dual'),
        track: oneOf('inbound', 'outbound', 'both'),
      },
    },
    Stream: {
      attributes: {
        url: {
          ...socketAddress,
          expected: `${socketAddress.expected}, without a query`,
          accepts: (value) => socketAddress.accepts(value) && !value.includes('?'),
        },
        name: anyText,
        track: oneOf('inbound_track', 'outbound_track', 'both_tracks'),
        statusCallback: address,
        statusCallbackMethod: method,
      },
      children: { Parameter: parameter },
      check: (tag) => demand(tag, 'url'),
    },
  },
  check: onlyChild,

  async run(tag, scene) {
    const { line } = scene;
    const stream = onlyChild(tag);
    const { url = '', name } = stream.attributes;
    try {
      if (line.forks.size === MAX_FORKS || (name && [...line.forks].some((fork) => fork.name === name))) {
        throw new Fault(SCHEMA_VIOLATION, `A call takes ${MAX_FORKS} streams, and no two of one name.`);
      }
      line.forks.add(
        stream.name === 'Recording'
          ? new CallRecording(name, line, webhookIn(stream, 'recordingStatusCallback', scene))
          : new Fork(await openSocket(new URL(url), line.authToken, HANDSHAKE_FAILED), line, stream),
      );
    } catch (error) {
      line.report(error);
    }
    return undefined;
  },
};

const named: Shape = { attributes: { name: anyText }, check: (tag) => demand(tag, 'name') };

/** Ends the stream or the recording of a name. */
export const stop: Verb = {
  children: { Stream: named, Recording: named },
  check: onlyChild,

  async run(tag, { line }) {
    const fork = [...line.forks].find(({ name }) => name === onlyChild(tag).attributes.name);
    if (fork && line.forks.delete(fork)) await fork.stop();
    return undefined;
  },
};
