import { Fault } from '../fault.js';
import { address, anyText, method, oneOf, onlyChild, SCHEMA_VIOLATION } from '../schema.js';
import { Fork } from '../sockets/fork.js';
import { demand, openSocket, parameter, socketAddress } from '../sockets/socket.js';
import type { Verb } from '../verb.js';

const HANDSHAKE_FAILED = 31920;
const MAX_FORKS = 4;

/** Forks the call's audio to a socket, and goes on. A socket that fails does not stop the call. */
export const start: Verb = {
  children: {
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

  async run(tag, { line }) {
    const stream = onlyChild(tag);
    const { url = '', name } = stream.attributes;
    try {
      if (line.forks.size === MAX_FORKS || (name && [...line.forks].some((fork) => fork.name === name))) {
        throw new Fault(SCHEMA_VIOLATION, `A call takes ${MAX_FORKS} streams, and no two of one name.`);
      }
      line.forks.add(
        new Fork(await openSocket(new URL(url), line.authToken, HANDSHAKE_FAILED), line, stream),
      );
    } catch (error) {
      line.report(error);
    }
    return undefined;
  },
};

/** Ends the stream of a name. */
export const stop: Verb = {
  children: { Stream: { attributes: { name: anyText }, check: (tag) => demand(tag, 'name') } },
  check: onlyChild,

  async run(tag, { line }) {
    const fork = [...line.forks].find(({ name }) => name === onlyChild(tag).attributes.name);
    if (fork && line.forks.delete(fork)) await fork.stop();
    return undefined;
  },
};
