import {
  type Attribute,
  deadlineOf,
  dig,
  failureOf,
  messageOf,
  type Plugin,
  readChoice,
  readDuration,
  readList,
  standardPlugin,
  type Tag,
} from '../../../plugin.js';
import { replyOf } from './reply.js';
import { checkUrl, urlOf } from './url.js';

type Params = {
  readonly name: string;
  readonly method: string;
  readonly send: string[];
  readonly auth?: string;
};

const request: Tag = {
  description: 'Asks a web service. Its JSON or text reply becomes NAME.',
  words: ['NAME', 'URL'],
  body: false,
  clauses: ['else'],
  compile(element, script) {
    const [word, address] = element.words;
    if (!word || !address) return;
    const url = script.text(address.nodes);
    try {
      checkUrl(url);
    } catch (error) {
      script.error('bad-url', messageOf(error), address.at);
    }
    const name = script.variable(word);
    const send = readList(script.attribute('send') ?? '');
    const method = script.attribute('method')?.toUpperCase() ?? (send.length ? 'POST' : 'GET');
    if (send.length && method === 'GET') {
      script.error(
        'bad-attribute',
        'A GET has no body to send. Use POST, or put the values in the URL.',
        element.at,
      );
    }
    const params: Params = { name, method, send, auth: script.attribute('auth') };
    const args = [url, ...send.map((sent) => [{ name: sent, at: element.at }])];
    const on = { failed: failureOf(element, script) };
    script.effect({ args, params, sets: [name], on, ...deadlineOf(script) });
  },
  async run({ args: [address = [], ...texts], params, variables, signal, idempotencyKey }) {
    const { name, method, send, auth } = params as Params;
    const headers: Record<string, string> = {
      accept: 'application/json, text/plain',
      'idempotency-key': idempotencyKey,
    };
    if (auth) {
      const authorization = globalThis.process?.env[auth]?.trim();
      if (!authorization || /[^ -~]/.test(authorization))
        throw new Error(`${auth} does not hold a header's value`);
      headers.authorization = authorization;
    }
    if (send.length) headers['content-type'] = 'application/json';
    // A variable keeps its type; anything else, such as call.from, is sent as its text.
    const fields = send.map((sent, index) => [
      sent,
      dig(variables, sent.split('.')) ?? (texts[index]?.[0]?.text || null),
    ]);
    const body = send.length ? JSON.stringify(Object.fromEntries(fields)) : undefined;
    const url = urlOf(address);
    // A redirect could lead anywhere, so it is a failure.
    const response = await fetch(url, { method, headers, body, signal, redirect: 'manual' }).catch(
      (error) => {
        throw new Error(`${url.host} cannot be reached (${error.cause?.code ?? error.name})`);
      },
    );
    return { [name]: await replyOf(response) };
  },
};

const ON = ['request'];

const ATTRIBUTES: Readonly<Record<string, Attribute>> = {
  method: {
    description: 'The HTTP method.',
    on: ON,
    validate: (text) => readChoice(text, ['get', 'post', 'put', 'patch', 'delete']),
  },
  send: { description: 'Variables to send, as JSON.', on: ON },
  auth: {
    description: 'The environment variable that holds the Authorization header.',
    on: ON,
    validate(name) {
      if (!/^[a-z_]\w*$/i.test(name))
        throw new Error('Give the name of an environment variable, not its value.');
    },
  },
  deadline: {
    description: 'How long to wait for a request or an action.',
    on: ['request', 'action'],
    validate(text) {
      const ms = readDuration(text);
      if (ms < 1 || ms > 10_000) throw new Error('A deadline is more than 0s and at most 10s.');
    },
  },
};

export const requestPlugin = (): Plugin =>
  standardPlugin(
    'request',
    {
      name: 'Request',
      description: 'HTTP requests.',
      usage: '[[request bill https://example.org/bills/[[$ account]] ]]',
    },
    {
      tags: { request },
      install({ register }) {
        for (const [name, attribute] of Object.entries(ATTRIBUTES)) register.attribute(name, attribute);
      },
    },
  );
