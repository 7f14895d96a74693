// A person's end of each channel, against the real server. Each line has:
//   act(input, turn)  does what a conversation test's step does, waits for the server, and gives the input as it was told
//   received()        all the words that have reached the person
//   settles(handover) the result that the channel gives a handover unasked, if it does
//   check(turn)       asserts that the channel stands where this turn does

import { expect, onTestFinished, vi } from 'vitest';
import { openChat } from '../../src/cli/chat-client.js';
import { localCredentials } from '../../src/project/keys.js';
import { client } from '../campaigns/campaign.js';

/** Long enough for a slow machine. The clock is moved on when a relay has to wait it out. */
export const TIMEOUT_SECONDS = 60;

const MOST_ROUNDS = 40;
const WAITS = { transfer: 'dial', queue: 'queue', record: 'record', pay: 'pay' };

/** The call that a campaign places to the test's `contact`. */
async function campaignCall({ server, callee }, flow, { given, start, from }) {
  const answered = new Promise((resolve) => {
    callee.answeredBy = start === 'voicemail' ? 'machine_end_beep' : 'human';
    callee.talk = (call) => {
      resolve(call);
      return new Promise(() => {});
    };
  });
  // It is noon in this zone on the tests' usual clock.
  await client(server.url).start([{ ...given.contact, phone: from, timezone: 'Etc/GMT-2' }], { flow });
  return answered;
}

async function phoneLine(world, flow, setup, relay) {
  const call = await (setup.medium === 'robocall'
    ? campaignCall(world, flow, setup)
    : world.server.call(flow, { from: setup.from }));
  const of = (type) => call.events.filter((event) => event.type === type);
  const rounds = () => of('request').filter(({ params }) => params.QueuePosition);
  let roundsTold = 0;

  /** A campaign's statements are in Gathers that listen only for the opt-out key. The person hears them out. */
  async function hearOut() {
    const statements =
      of('twiml')
        .at(-1)
        .xml.match(/<Gather(?![^>]*actionOnEmptyResult)/g) ?? [];
    for (const _ of statements) if (call.waiting === 'gather') await call.silence();
  }
  await hearOut();

  async function waitInQueue({ waited }) {
    for (let round = 0; round < MOST_ROUNDS && call.waiting === 'queue'; round++) {
      await call.silence();
      if (rounds().at(-1).params.QueueTime >= waited) return;
    }
  }

  return {
    async act(input, { prompt }) {
      const { speech, keys, silence, hangup, result, detail, value } = input;
      if (hangup) await call.hangUp();
      else if (result === 'waiting') await waitInQueue(input.value);
      else if (call.waiting === 'record') {
        await (value ? call.say(value) : call.silence());
        return {
          result,
          value: value && of('request').findLast(({ params }) => params.RecordingUrl).params.RecordingUrl,
        };
      } else if (call.waiting === 'pay') {
        await call.answer(result === 'done' ? 'completed' : 'declined');
        return value
          ? { ...input, value: { ...value, confirmation: of('charge').at(-1).confirmation } }
          : input;
      } else if (result) {
        await call.answer(detail ?? 'failed');
        if (call.waiting === 'whisper') await call.answer('completed');
      } else if (silence) {
        if (relay) vi.advanceTimersByTime(TIMEOUT_SECONDS * 1000);
        await call.silence();
      } else if (speech) await call.say(speech);
      // A relay would wait in real time for more of a number that has no set length.
      else await call.press(relay && prompt.collect && !prompt.collect.length ? `${keys}#` : keys);
      await hearOut();
      // The carrier counts the rounds in a queue, and `settles` tells of them.
      return result === 'waiting' ? undefined : input;
    },
    received: () =>
      of('say')
        .map(({ text }) => text)
        .join(' '),
    settles({ name }) {
      if (!WAITS[name]) return { result: 'done' };
      const params = name === 'queue' && rounds()[roundsTold]?.params;
      if (!params) return undefined;
      roundsTold++;
      const queue = { position: Number(params.QueuePosition), waited: Number(params.QueueTime) };
      return { result: 'waiting', variables: { queue } };
    },
    check({ done, handover, prompt }) {
      expect([...of('error'), ...of('cut-off')]).toEqual([]);
      expect(call.waiting).toBe(done ? 'ended' : (WAITS[handover?.name] ?? 'gather'));
      if (handover?.name === 'transfer') expect(of('dial').at(-1).target).toBe(handover.args[0]);
      if (prompt) expect(of('twiml').at(-1).xml).toContain(relay ? '<ConversationRelay' : '<Gather');
    },
  };
}

/** A message is typed, and so is words to the flow. */
const told = (input) => (input.value ? { speech: input.value } : input);
const typed = ({ speech, keys, value }) => speech ?? keys ?? value ?? '';

async function smsLine({ server }, flow, { from }) {
  const replies = [];
  async function send(body) {
    const result = await server.carrier.text({ url: `${server.url}/sms/${flow}`, from, body });
    expect(result.events.filter(({ type }) => type === 'error')).toEqual([]);
    replies.push(...result.replies);
  }
  await send('Hello');
  return {
    act: (input) => send(input.hangup ? 'STOP' : typed(input)).then(() => told(input)),
    received: () => replies.join(' '),
    settles: ({ name }) => (name === 'record' ? undefined : { result: name === 'sms' ? 'done' : 'failed' }),
    check({ prompt }) {
      for (const { keys, keyword } of prompt?.choices ?? [])
        if (!keyword && keys.length) expect(replies.at(-1).split('\n').at(-1)).toContain(keys[0]);
    },
  };
}

async function chatLine({ server }, flow) {
  const chat = await openChat(
    `${server.url}/chat/${flow}`,
    localCredentials(server.runtime.settings).authToken,
  );
  onTestFinished(chat.close);
  const frames = [];
  async function send(frame) {
    for await (const reply of chat.send(frame)) frames.push(reply);
  }
  await send({ type: 'start' });
  return {
    async act(input) {
      await send(
        input.hangup
          ? { type: 'end' }
          : { type: 'answer', turn: frames.at(-1).prompt.turn, text: typed(input) },
      );
      return told(input);
    },
    received: () => frames.flatMap(({ messages }) => messages.map(({ text }) => text)).join(' '),
    settles: ({ name }) => (name === 'record' ? undefined : { result: 'failed' }),
    check({ done, handover, prompt = handover?.prompt }) {
      expect(frames.at(-1).ended !== undefined).toBe(done);
      expect(frames.at(-1).prompt?.choices.length).toBe(
        prompt?.choices.filter(({ keyword }) => !keyword).length,
      );
    },
  };
}

/** How each channel is opened, and the handovers that it cannot do. */
export const LINES = {
  webhook: { open: (world, flow, setup) => phoneLine(world, flow, setup, false), lacks: [] },
  relay: { open: (world, flow, setup) => phoneLine(world, flow, setup, true), lacks: [] },
  sms: { open: smsLine, lacks: ['transfer', 'queue', 'record', 'pay'] },
  chat: { open: chatLine, lacks: ['transfer', 'queue', 'record', 'pay', 'sms'] },
};
