import { randomInt } from 'node:crypto';
import { createCarrier } from '../local-carrier/carrier.js';
import { explain, showWire, type Trial, typedText, watchTexts } from './trial.js';

/** Texts a flow on the running server, over signed HTTP, as Twilio would. */
export async function sendTrialTexts(trial: Trial): Promise<void> {
  const { flow, server, from, terminal } = trial;
  const carrier = createCarrier(trial.credentials);
  const url = `${server}/sms/${encodeURIComponent(flow)}`;
  // A conversation is kept by its two numbers, so a new number keeps an earlier trial out of this one.
  const to = `+1${randomInt(200, 1000)}555${String(randomInt(10_000)).padStart(4, '0')}`;
  try {
    const showTexts = await watchTexts(trial);
    for (let line: string | undefined = 'Hello'; line !== undefined; line = await terminal.read(true)) {
      const { replies, notice, events } = await carrier.text({ url, from, to, body: typedText(line) });
      for (const event of events) showWire(event, trial);
      await showTexts();
      for (const reply of replies) terminal.say(reply);
      if (notice) terminal.note(`from the carrier: ${notice}`);
      const fault = events.find((event) => event.type === 'error');
      if (fault?.code === 21610) terminal.note(`not delivered: ${fault.message}`);
      else if (fault) throw explain(fault.message, trial, 'sms');
    }
  } finally {
    await carrier.close();
  }
}
