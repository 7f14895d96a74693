import {
  type Attribute,
  type Builder,
  childrenOf,
  deadlineOf,
  failureOf,
  messageOf,
  type Plugin,
  readChoice,
  readDuration,
  readList,
  standardPlugin,
  type Tag,
  type Template,
  type Word,
} from '../../../plugin.js';
import { Parts } from './parts.js';
import { type Params, send } from './send.js';
import { checkSettingName, checkSettings, settingNamed } from './settings.js';
import { statusesOf } from './status.js';
import { checkUrl, type Host, splitHost } from './url.js';

function addressOf({ nodes, at }: Word, script: Builder): { host?: Host; rest: Template } {
  const url = script.text(nodes);
  try {
    const address = splitHost(url);
    if (!address.host) checkUrl(url);
    return address;
  } catch (error) {
    script.error('bad-url', messageOf(error), at);
    return { rest: url };
  }
}

const request: Tag = {
  description: 'Asks a web service. Its JSON or text reply becomes NAME.',
  words: ['NAME', 'URL'],
  body: false,
  clauses: ['header', 'field', 'status', 'else'],
  compile(element, script) {
    const [word, address] = element.words;
    if (!word || !address) return;
    const { host, rest } = addressOf(address, script);
    const name = script.variable(word);
    const sent = readList(script.attribute('send') ?? '');
    const auth = script.attribute('auth');
    const hasBody = sent.length > 0 || childrenOf(element, 'field').length > 0;
    const form = hasBody && script.attribute('encoding')?.toLowerCase() === 'form';
    const method = script.attribute('method')?.toUpperCase() ?? (hasBody ? 'POST' : 'GET');
    if (hasBody && method === 'GET')
      script.error(
        'bad-attribute',
        'A GET has no body to send. Use POST, or put the values in the URL.',
        element.at,
      );

    const parts = new Parts(element, script, [rest, ...sent.map((each) => [{ name: each, at: element.at }])]);
    const headers = parts.headers(auth ? ['authorization'] : []);
    const fields = parts.fields(form, sent);
    const statuses = statusesOf(element, script);
    const { args, values } = parts;
    const settings = [...(host ? [{ setting: host.env, at: address.at }] : []), ...parts.settings];
    const params: Params = {
      name,
      method,
      send: sent,
      auth,
      host,
      headers,
      fields,
      form,
      statuses: Object.keys(statuses),
      settings,
    };
    const on = { ...statuses, failed: failureOf(element, script) };
    script.effect({ args, values, params, sets: [name], on, ...deadlineOf(script) });
  },
  run: send,
};

const CLAUSES: Readonly<Record<string, Tag>> = {
  header: { description: 'A header of a request.', words: ['NAME'], clause: true },
  field: {
    description: "A field of a request's body: text, or after = an expression.",
    words: ['NAME'],
    clause: true,
  },
  status: {
    description: 'Runs when the reply has one of these codes, such as 404 or 4xx.',
    head: 'CODES',
    clause: true,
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
    validate: checkSettingName,
  },
  encoding: {
    description: 'How the body is sent.',
    on: ON,
    validate: (text) => readChoice(text, ['json', 'form']),
  },
  env: {
    description: 'The environment variable that holds the value.',
    on: ['header', 'field'],
    validate: checkSettingName,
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
      tags: { request, ...CLAUSES },
      install({ register }) {
        for (const [name, attribute] of Object.entries(ATTRIBUTES)) register.attribute(name, attribute);
        // It tells only whether a setting has a value, so that none can be said or stored.
        register.lookup('env', { live: true, get: (name) => settingNamed(name) !== undefined });
        register.check('settings', checkSettings);
      },
    },
  );
