// Each route of surface.yaml is asked twice: once as a stranger, and once with what its guard wants.

import express from 'express';
import twilio from 'twilio';
import { expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { localCredentials } from '../../src/project/keys.js';
import { BEARER } from '../support/console-socket.js';
import { ACCOUNT, ADMIN_TOKEN, CALLER, newSid, startServer } from '../support/server.js';
import { tone } from '../support/sound.js';
import { expectSame, inSource, SURFACE } from './surface.js';

const FLOWS = {
  'x.ws': '[[@ channels: phone, sms, chat]]\n\n[[play chime.wav Hello.]]',
  'chime.wav': tone(0.01),
};
const FORM = { CallSid: newSid(), MessageSid: newSid(), From: CALLER, To: '+12025550100' };
const ELSEWHERE = { origin: 'https://elsewhere.example' };
const NO_ROUTE = /^There is nothing here|The API has no/;

function openSocket(url, headers) {
  return new Promise((resolve, reject) => {
    const socket = new WebSocket(url, { headers }).on('error', reject);
    const finish = (status) => {
      resolve({ status, text: '' });
      socket.terminate();
    };
    socket.on('open', () => finish(101));
    socket.on('unexpected-response', (_request, { statusCode }) => finish(statusCode));
  });
}

async function ask(method, url, { headers, form } = {}) {
  if (method === 'SOCKET') return openSocket(url, headers);
  const body = form && new URLSearchParams(form);
  const response = await fetch(url, { method, headers, body, redirect: 'manual' });
  return { status: response.status, text: await response.text() };
}

/** For each guard: the status that it refuses with, the requests that it must refuse, and one that it must take. */
function guardsFor(method, url, settings) {
  const form = method === 'POST' ? FORM : undefined;
  const signed = (token) => ({
    form,
    headers: { 'x-twilio-signature': twilio.getExpectedTwilioSignature(token, url, form ?? {}) },
  });
  const basic = ({ accountSid, authToken }) => ({
    headers: { authorization: `Basic ${btoa(`${accountSid}:${authToken}`)}` },
  });
  return {
    none: [undefined, [], {}],
    'Twilio signature': [403, [{ form }, signed('wrong')], signed(ACCOUNT.authToken)],
    'admin token': [401, [{}, { headers: { authorization: 'Bearer wrong' } }], { headers: BEARER }],
    'admin token in the form': [
      401,
      [{ headers: { origin: new URL(url).origin }, form: { token: 'wrong' } }],
      { headers: { origin: new URL(url).origin }, form: { token: ADMIN_TOKEN } },
    ],
    "local carrier's token": [401, [{}, basic(ACCOUNT)], basic(localCredentials(settings))],
    'allowed origin': [403, [{ headers: ELSEWHERE }], { headers: { origin: `http://${new URL(url).host}` } }],
    'unguessable id': [404, [{ url: url.replace(/[\da-f]{64}/, '0'.repeat(64)) }], {}],
  };
}

it('has each promised route, behind its guard', async () => {
  const { url: origin, runtime, call } = await startServer(FLOWS, { edit: true });
  const audio = (await call('x')).events.find(({ type }) => type === 'play').url;
  const examples = {
    '/audio/:id': new URL(audio).pathname,
    '/carrier/*': `/carrier/2010-04-01/Accounts/${localCredentials(runtime.settings).accountSid}/Calls.json`,
    '/console/assets/public/*': '/console/assets/public/icon.svg',
    '/console/assets/*': '/console/assets/index.html',
  };
  for (const [route, guard] of Object.entries(SURFACE.routes)) {
    const [method, pattern] = route.split(' ');
    const path = examples[pattern] ?? pattern.replace(':phone', CALLER).replace(/:\w+|\*/g, 'x');
    const url = (method === 'SOCKET' ? origin.replace('http', 'ws') : origin) + path;
    const [refusal, strangers, admitted] = guardsFor(method, url, runtime.settings)[guard];
    for (const stranger of strangers)
      expect.soft((await ask(method, stranger.url ?? url, stranger)).status, route).toBe(refusal);
    const { status, text } = await ask(method, url, admitted);
    // The API may object to an empty body or an unknown id, which only the route itself can do.
    const objection = path.startsWith('/api/') && [400, 404, 415].includes(status) && !NO_ROUTE.test(text);
    expect.soft(status < 400 || objection, `${route} gave ${status} ${text.slice(0, 200)}`).toBe(true);
  }
});

it('has no Express route that is not promised', async () => {
  const [uses, routes] = ['use', 'route'].map((name) => vi.spyOn(express.Router.prototype, name).mock);
  onTestFinished(() => vi.restoreAllMocks());
  await startServer();
  const mounts = uses.calls.map((args, nth) => ({
    parent: uses.contexts[nth],
    path: typeof args[0] === 'string' ? args[0].replace(/^\/$/, '') : '',
    handlers: args.filter((arg) => typeof arg === 'function'),
  }));
  const prefixOf = (router) => {
    const mount = mounts.find(({ handlers }) => handlers.includes(router));
    return mount ? prefixOf(mount.parent) + mount.path : '';
  };
  const found = [
    ...routes.results.flatMap(({ value: { methods, path } }, nth) =>
      Object.keys(methods).map(
        (method) =>
          `${method.toUpperCase()} ${prefixOf(routes.contexts[nth])}${path.replace(/\{\*\w+\}/, '*')}`,
      ),
    ),
    // A handler that takes all below a path. Guards and headers share their path with a router.
    ...mounts
      .filter(
        ({ path }) =>
          path && !mounts.some((each) => each.path === path && each.handlers.some(({ stack }) => stack)),
      )
      .map(({ parent, path }) => `GET ${prefixOf(parent)}${path}/*`),
  ];
  expect(found).toContain('GET /api/calls');
  expectSame(
    Object.keys(SURFACE.routes).filter((route) => found.includes(route)),
    found,
  );
});

it('has no route ahead of Express that is not promised', () => {
  // These are matched by hand, so only their source can list them.
  const patterns = inSource(/(?:ROUTE = \/|super\(parts, '\/|\['\/console\/)([^'\n]*)/g);
  const words = patterns.flatMap((pattern) => pattern.match(/[a-z]{3,}/g) ?? []);
  const promised = Object.keys(SURFACE.routes).flatMap((route) => route.match(/[a-z]+/g));
  expect(words).toEqual(expect.arrayContaining(['voice', 'sms', 'relay', 'live']));
  expect(words.filter((word) => !promised.includes(word))).toEqual([]);
});
