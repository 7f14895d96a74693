import type { About, Hooks } from '../../../plugin.js';

const MOST_REMEMBERED = 5000;
const LONGEST_REMEMBERED = 2000;

/** JSON for the strings that come again in every call. Looking one up costs far less than escaping it. */
function quoter(): (text: string) => string {
  const known = new Map<string, string>();
  return (text) => {
    let json = known.get(text);
    if (json !== undefined) return json;
    json = JSON.stringify(text);
    if (known.size >= MOST_REMEMBERED) known.clear();
    if (text.length <= LONGEST_REMEMBERED) known.set(text, json);
    return json;
  };
}

/** Gives `take` each speech and prompt event, and each contact's result, as JSON text. It taps no `will…` hook, which would slow every turn. */
export function tapEvents({ speech, prompt, campaign }: Hooks, take: (json: string) => void): void {
  const quote = quoter();
  let last = { at: 0, call: '', head: '' };

  function add(type: string, { call, flow, state, file, line }: About, more = ''): void {
    const at = Date.now();
    // The events of a turn come together.
    if (at !== last.at || call !== last.call)
      last = { at, call, head: `{"at":${at},"call":${JSON.stringify(call)},"type":"` };
    take(
      `${last.head}${type}","flow":${quote(flow)},"state":${quote(state)},"file":${quote(file)},"line":${line}${more}}`,
    );
  }
  const optional = (name: string, value: string | number | undefined): string =>
    value === undefined ? '' : `,"${name}":${typeof value === 'string' ? quote(value) : value}`;
  const heard = ({
    text,
    speech,
    confidence,
  }: {
    text: string;
    speech?: string;
    confidence?: number;
  }): string =>
    `,"${speech === undefined ? 'keys' : 'speech'}":${JSON.stringify(text)}${optional('confidence', confidence)}`;

  speech.didSpeak.tap((event) => add('speech', event, `,"text":${quote(event.text)}`));
  speech.didHear.tap((event) => add('heard', event, heard(event)));
  prompt.didMatch.tap((event) => {
    const value = event.value === undefined ? '' : `,"value":${JSON.stringify(event.value)}`;
    const how = optional('by', event.by) + optional('score', event.score) + optional('meant', event.meant);
    add(
      'match',
      event,
      `,"event":${quote(event.event)}${value}${how}${optional('confidence', event.confidence)}`,
    );
  });
  prompt.noMatch.tap((event) => add('nomatch', event, heard(event)));
  prompt.noInput.tap((event) => add('noinput', event));
  campaign.didSettle.tap((result) => take(JSON.stringify({ at: Date.now(), type: 'settle', ...result })));
}
