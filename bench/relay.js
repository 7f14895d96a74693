// Open ConversationRelay calls at `wordscript serve`, each answering every 5 s: the time from an answer to the first
// frame of its reply. The baseline is a bare `ws` server that replies at once and stores nothing.
// Usage: node bench/relay.js [calls] [seconds]

import { createHmac, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { WebSocket } from 'ws';
import { openLine } from './support/callers.js';
import { MENU } from './support/menu.js';
import { folder, machine, serve, start, TOKEN } from './support/processes.js';

const CALLS = Number(process.argv[2] ?? 2000);
const SECONDS = Number(process.argv[3] ?? 30);
const PERIOD = 5000;

/** Round and round the menu. Each step is what the caller sends, and what must be heard. */
const STEPS = [
  [{ type: 'prompt', voicePrompt: 'Your opening hours, please.', last: true }, 'We are open'],
  [{ type: 'prompt', voicePrompt: 'Yes.', last: true }, 'For opening hours'],
  [{ type: 'dtmf', digit: '2' }, 'Mill Lane'],
  [{ type: 'dtmf', digit: '1' }, 'For opening hours'],
];

/** Opens a call. Gives its socket, and a function that takes a turn and gives the wait for its first frame. */
async function openCall(line) {
  const callSid = `CA${randomUUID().replaceAll('-', '')}`;
  const twiml = await line.post('/voice/menu', {
    CallSid: callSid,
    From: '+12025550123',
    To: '+12025550100',
  });
  const [, url, token] = /url="([^"]+)".*name="token" value="([^"]+)"/.exec(twiml);
  const signature = createHmac('sha1', TOKEN).update(url).digest('base64');
  const socket = new WebSocket(url, { headers: { 'x-twilio-signature': signature } });
  await once(socket, 'open');

  const turn = (frame, heard) =>
    new Promise((resolve, reject) => {
      let wait;
      let words = '';
      socket.onclose = () => reject(new Error('A socket closed.'));
      socket.onmessage = ({ data }) => {
        wait ??= performance.now() - sent;
        const { type, token: text, last } = JSON.parse(data);
        words += text;
        if (type === 'text' && !last) return;
        if (words.includes(heard)) resolve(wait);
        else reject(new Error(`Expected "${heard}", but got ${words}`));
      };
      const sent = performance.now();
      socket.send(JSON.stringify(frame));
    });
  await turn({ type: 'setup', callSid, customParameters: { token } }, 'Thanks for calling');
  return { socket, turn };
}

async function measure({ url, stop }) {
  const line = await openLine(url);
  const calls = [];
  while (calls.length < CALLS) calls.push(await openCall(line));
  line.close();
  const waits = [];
  const began = performance.now();
  await Promise.all(
    calls.map(async ({ turn }) => {
      const offset = Math.random() * PERIOD;
      // The first round warms up.
      for (let round = 0; round <= (SECONDS * 1000) / PERIOD; round++) {
        await sleep(Math.max(0, began + offset + round * PERIOD - performance.now()));
        const wait = await turn(...STEPS[round % STEPS.length]);
        if (round) waits.push(wait);
      }
    }),
  );
  for (const { socket } of calls) socket.terminate();
  await stop();
  waits.sort((a, b) => a - b);
  return { turns: waits.length, p50: waits[waits.length >> 1], p99: waits[Math.floor(waits.length * 0.99)] };
}

const script = `[[@ transport: relay]] [[@ timeout: 60s]]\n${MENU['flows/menu.ws']}`;
const bare = await measure(await start([fileURLToPath(new URL('support/bare-relay.js', import.meta.url))]));
const ours = await measure(await serve(folder({ 'flows/menu.ws': script })));

console.log(`${CALLS} open calls, a turn each every ${PERIOD / 1000} s, for ${SECONDS} s; ${machine()}`);
for (const [name, { turns, p50, p99 }] of Object.entries({ 'Bare ws': bare, 'Wordscript, SQLite': ours })) {
  console.log(
    `${name.padEnd(24)}${String(turns).padStart(7)} turns  p50 ${p50.toFixed(1)} ms  p99 ${p99.toFixed(1)} ms  ${(p99 / bare.p99).toFixed(1)}×`,
  );
}
