// The shipped flows' own tests, played over every channel of the real server. Beside each runs the same
// conversation in memory, as a phone call, and after every step the two must agree.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createWordscriptEngine, standardPlugins } from '../../src/index.js';
import { DEFAULT_CLOCK, readClock } from '../../src/script-tests/clock.js';
import { find } from '../../src/script-tests/match.js';
import { parseTranscript } from '../../src/script-tests/parse.js';
import { play } from '../../src/script-tests/play.js';
import { settingOf } from '../../src/script-tests/rehearse.js';
import { phone, twilio } from '../campaigns/campaign.js';
import { handovers } from '../script-tests/flow.js';
import { ROOT } from '../support/project.js';
import { startServer } from '../support/server.js';
import { LINES, TIMEOUT_SECONDS } from './lines.js';

const FOLDER = join(ROOT, 'flows');
const FILES = Object.fromEntries(
  readdirSync(FOLDER).map((name) => [name, readFileSync(join(FOLDER, name), 'utf8')]),
);
const SUITES = Object.keys(FILES)
  // A transfer of several legs is one step in memory and many on the phone, so the switchboard has a suite of its own.
  .filter((name) => name.endsWith('.test') && !name.startsWith('switchboard'))
  .map((file) => [file.split('.')[0], parseTranscript(FILES[file], file, handovers).tests]);
/** Handovers that the server carries out itself, with nothing for the person to do. */
const ERRANDS = ['sms', 'optout'];

/** A flow's files, with the attributes that put it on a channel. Its lines keep their numbers. */
function filesOf(flow, channel) {
  // A reminder is dialed at once here, and not on the day before its appointment. Its `finally`, which a
  // server runs later, has the tests of campaigns.
  const script = FILES[`${flow}.ws`].replace(/\[\[@ (due|lead):.*?\]\]|^\[\[finally.*?^\]\]/gms, '');
  const attributes = [
    script.includes('[[@ channels:') ? '' : '[[@ channels: phone, sms, chat]]',
    channel === 'relay' ? '[[@ transport: relay]]' : '',
    `[[@ timeout: ${TIMEOUT_SECONDS}s]]`,
  ];
  const data = Object.entries(FILES).filter(([name]) => !/\.(ws|test)$/.test(name));
  return { ...Object.fromEntries(data), [`${flow}.ws`]: attributes.join('') + script };
}

/** A plugin that writes down what the hooks tell it. */
function witness() {
  const seen = { id: undefined, hooks: [], said: [] };
  const install = ({ hooks: { call, speech, prompt } }) => {
    const watched = {
      ...call,
      didHear: speech.didHear,
      didMatch: prompt.didMatch,
      noMatch: prompt.noMatch,
      noInput: prompt.noInput,
    };
    for (const [hook, tappable] of Object.entries(watched)) {
      tappable.tap(({ call: id, state, line, event, text, value, reason, outcome }) => {
        seen.id = id;
        seen.hooks.push({ hook, state, line, event, text, value, reason, outcome });
      });
    }
    speech.didSpeak.tap(({ text, spoken }) => void seen.said.push({ text, spoken }));
  };
  return { seen, plugin: { manifest: { name: 'Witness' }, install } };
}

/** `queue` changes on no stored turn, a campaign adds its own columns to `contact`, and the carrier times a talk. */
const comparable = ({ queue: _queue, contact: _contact, transfer, ...variables }) => ({
  ...variables,
  transfer: transfer?.result,
});

/** Words with which a flow leads up to a handover. In writing it has taken another way by then. */
const PHONE_ONLY = ['Let me put you through to reception.', 'Reception is closed'];

const byCampaign = ({ setup }) => setup.medium === 'robocall';

/** A server with one flow, and the same flow in memory, each with its witness. */
async function openWorld(channel, flow, campaigns) {
  vi.useFakeTimers({
    toFake: ['Date', 'setTimeout', 'clearTimeout'],
    shouldAdvanceTime: true,
    now: readClock(DEFAULT_CLOCK),
  });
  onTestFinished(() => vi.useRealTimers());
  const [real, model, callee] = [witness(), witness(), {}];
  const { env } = campaigns ? await twilio({ population: () => callee }) : {};
  const server = await startServer(filesOf(flow, channel), { env, plugins: [real.plugin] });
  const engine = createWordscriptEngine({ plugins: [...standardPlugins(), model.plugin] });
  const compiled = await engine.load(server.files.path(`flows/${flow}.ws`));
  return { channel, server, callee, real, model, engine, compiled };
}

/** Plays a test as far as the channel can go, then hangs up. Gives the words that reached the person. */
async function playIn(world, test) {
  const { channel, server, real, model, engine, compiled } = world;
  for (const { seen } of [real, model]) Object.assign(seen, { hooks: [], said: [] });
  const { call, now } = settingOf(compiled.definition, test.setup);
  vi.setSystemTime(now);
  const { open, lacks } = LINES[channel];
  const own = test.setup.medium === channel;
  const beyond = own
    ? -1
    : test.steps.findIndex(({ kind, tag, text }) =>
        lacks.includes(kind === 'texted' ? 'sms' : PHONE_ONLY.includes(text) ? 'transfer' : tag),
      );
  // A script with ways of its own for writing can agree only with a written conversation.
  const medium = lacks.length && FILES[`${compiled.name}.ws`].includes('[[media') ? channel : call.medium;
  const reference = engine.start(compiled, { call: { ...call, medium }, variables: test.setup.given });
  const texts = [];
  let line;
  let expected;
  let cursor = 0;
  let told = 0;

  async function next(input) {
    const opening = !line;
    line ??= await open(world, compiled.name, test.setup);
    const given = opening ? input : await line.act(input, expected);
    if (opening || given) expected = await reference.next(given);
    while (expected.handover) {
      const result = line.settles(expected.handover);
      if (!result) break;
      if (expected.handover.name === 'sms' && result.result === 'done') texts.push(expected.handover.text);
      expected = await reference.next(result);
    }
    // The server tells its hooks just after a turn is stored.
    await setImmediate();

    line.check(expected);
    expect(real.seen.hooks).toEqual(model.seen.hooks);
    if (!lacks.length) expect(real.seen.said).toEqual(model.seen.said);
    expect(server.carrier.messages.filter(({ to }) => to === call.from).map(({ body }) => body)).toEqual(
      texts,
    );
    const { state, outcome, snapshot } = await server.row(real.seen.id);
    const { variables } = server.runtime.seal.read(snapshot).memory;
    expect([state, outcome, comparable(variables)]).toEqual([
      expected.state,
      expected.outcome ?? null,
      comparable(expected.variables),
    ]);

    const said = real.seen.said.slice(told);
    told += said.length;
    for (const { text, spoken } of said) {
      const ends = [text, spoken].flatMap((form) => find(form, line.received(), cursor) ?? []);
      expect(ends, `"${text}" reached the person`).not.toEqual([]);
      cursor = Math.min(...ends);
    }
    return {
      ...expected,
      text: said.map(({ text }) => text).join(' '),
      variables,
      outcome: outcome ?? undefined,
    };
  }

  const lastAnswer = test.steps.slice(0, beyond).findLastIndex(({ kind }) => kind === 'caller');
  const steps = (beyond < 0 ? test.steps : test.steps.slice(0, lastAnswer + 1)).map((step) =>
    step.kind === 'hear' && lacks.length && FILES[`${compiled.name}.ws`].includes('Thanks for contacting')
      ? { ...step, text: step.text.replace('Thanks for calling', 'Thanks for contacting') }
      : step,
  );
  const played = steps.filter(({ kind, tag }) => kind !== 'texted' && !ERRANDS.includes(tag));
  expect((await play({ ...test, steps: played }, { next }, handovers)).failure).toBeUndefined();
  for (const { text } of steps.filter(({ kind }) => kind === 'texted'))
    expect(find(text, texts.join(' '))).toBeDefined();
  if (!expected.done) await next({ hangup: true });
  return { whole: beyond < 0, received: line.received() };
}

const NO_DESK = ['To talk to a person, phone (202) 555-0112.', 'leave a message'];
const RECEPTION = ['Please phone reception on (202) 555-0120.'];
const ON_CALL = ['Please phone (202) 555-0100, and we will ring the dentist on call.'];

/** What is said where a test comes to a step that its channel lacks: the script's way for writing. */
const INSTEAD = {
  'Two patients share a birthday, and one is known for the rest of the call': RECEPTION,
  'A person': RECEPTION,
  'Opening hours, then a change': RECEPTION,
  'At night reception is closed': RECEPTION,
  'At night an emergency goes to the dentist on call': ON_CALL,
  "The dentist's voicemail cannot take an emergency": ON_CALL,
  'A bill is paid with a second card, and is not asked for again': ["I couldn't complete the payment."],
  'A patient gives the date again, and pays neither now nor with another card': [
    "I couldn't complete the payment.",
  ],
  'A bill is due, and the link is texted': ['You can pay on our website (https://pay.example.org).'],
  'An unknown account leads to a person, by way of the queue': NO_DESK,
  'After five minutes in line, a message is taken': NO_DESK,
  'At night a message is taken': NO_DESK,
  'A leak goes to the crew, even on a holiday': ['phone our repair crew on (202) 555-0111'],
};

describe.each(Object.keys(LINES))('over %s', (channel) => {
  // A campaign only ever phones.
  const suites = SUITES.filter(([, tests]) => !tests.some(byCampaign) || !LINES[channel].lacks.length);
  it.each(suites)('%s takes the same paths', async (flow, tests) => {
    const world = await openWorld(channel, flow, tests.some(byCampaign));
    for (const [index, test] of tests.entries()) {
      if (['sms', 'chat'].includes(test.setup.medium) && test.setup.medium !== channel) continue;
      const { whole, received } = await playIn(world, {
        ...test,
        setup: { from: phone(index), ...test.setup },
      }).catch((error) => {
        error.message = `${test.name}: ${error.message}`;
        throw error;
      });
      if (whole) continue;
      expect(Object.keys(INSTEAD)).toContain(test.name);
      expect(find(INSTEAD[test.name].join(' * '), received), received).toBeDefined();
    }
  });
});
