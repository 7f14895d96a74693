// Follows a Studio flow's JSON as Studio would. It shares no code with the importer, which it judges.

const CALL = { id: 'CA1', from: '+12025550123', to: '+12025550100', direction: 'inbound' };
const MOST_STEPS = 200;

const at = (data, path) => path.split('.').reduce((value, key) => value?.[key.trim()], data);

/** Lookups and `case`. Any other Liquid stays in the text, and so shows as a difference. */
const render = (template, data) =>
  String(template ?? '')
    .replace(/\{% case (\S+)\s*%\}(.*?)\{% endcase %\}/gs, (_, path, inner) => {
      const arms = [...inner.matchAll(/\{% (?:when '(.*?)'|else) %\}(.*?)(?=\{%|$)/gs)];
      return arms.find(([, value]) => value === undefined || value === at(data, path))?.[2] ?? '';
    })
    .replace(/\{\{([^|}]*)\}\}/g, (_, path) => at(data, path) ?? '');

const TESTS = {
  equal_to: (a, b) => a === b,
  not_equal_to: (a, b) => a !== b,
  contains: (a, b) => a.includes(b),
  does_not_contain: (a, b) => !a.includes(b),
  starts_with: (a, b) => a.startsWith(b),
  does_not_start_with: (a, b) => !a.startsWith(b),
  matches_any_of: (a, b) => b.split(/\s*,\s*/).includes(a),
  does_not_match_any_of: (a, b) => !b.split(/\s*,\s*/).includes(a),
  is_blank: (a) => a === '',
  is_not_blank: (a) => a !== '',
  less_than: (a, b) => a !== '' && Number(a) < Number(b),
  greater_than: (a, b) => a !== '' && Number(a) > Number(b),
  regex: (a, b) => new RegExp(`^(?:${b})$`).test(a),
};

const EVENTS = {
  trigger: 'incomingCall',
  'say-play': 'audioComplete',
  'set-variables': 'next',
  'split-based-on': 'noMatch',
  'send-message': 'sent',
  'record-voicemail': 'noAudio',
  'record-call': 'success',
  'connect-call-to': 'callCompleted',
  'capture-payments': 'success',
};

export const wordsIn = (text) => text.split(/\s+/).filter(Boolean).join(' ');

/**
 * What is heard for some answers: keys, or null for silence. Every request gets `reply`, or fails without one.
 * Transfers are answered unless `busy`, and payments succeed.
 * `asking` is the Gather that waits at the end. Undefined for a call that loops for ever.
 */
export function walk(flow, answers, reply, busy) {
  const data = {
    widgets: {},
    flow: { variables: {} },
    trigger: { call: { From: CALL.from, To: CALL.to } },
    contact: { channel: { address: CALL.from } },
  };
  const text = (template) => render(template, data).trim().toLowerCase();
  const holds = ({ type, value, arguments: [subject] }) => TESTS[type](text(subject), text(value));
  const heard = [];
  const left = [...answers];
  let name = flow.initial_state;
  for (let step = 0; step < MOST_STEPS; step++) {
    const widget = flow.states.find((state) => state.name === name);
    if (!widget) return { heard: wordsIn(heard.join(' ')) };
    const { type, properties, transitions } = widget;
    let event = EVENTS[type];
    for (let time = 0; time < (properties.loop ?? 1); time++)
      heard.push(render(properties.say ?? properties.play, data));
    for (const { key, value } of properties.variables ?? []) data.flow.variables[key] = render(value, data);
    if (type === 'gather-input-on-call') {
      if (!left.length) return { heard: wordsIn(heard.join(' ')), asking: widget };
      const keys = left.shift();
      data.widgets[name] = { Digits: keys };
      event = keys === null ? 'timeout' : 'keypress';
    } else if (type === 'make-http-request' || type === 'run-function') {
      data.widgets[name] = { parsed: reply, status_code: reply ? 200 : 500 };
      event = reply ? 'success' : type === 'run-function' ? 'fail' : 'failed';
    } else if (type === 'connect-call-to') {
      const refused = busy && properties.noun !== 'conference';
      data.widgets[name] = { DialCallStatus: refused ? 'busy' : 'completed' };
    }
    const match = transitions.find(({ conditions }) => conditions?.some(holds));
    name = (match ?? transitions.find((wire) => wire.event === event))?.next;
  }
  return undefined;
}

function resultOf({ name }, busy) {
  if (name !== 'transfer') return { result: 'done' };
  return { result: busy ? 'failed' : 'done', value: { result: busy ? 'busy' : 'answered', seconds: 0 } };
}

/** The same for an imported flow. Queues are answered. */
export async function hear(engine, flow, answers, busy) {
  const conversation = engine.start(flow, { call: { ...CALL, medium: 'phone' } });
  const heard = [];
  const left = [...answers];
  for (let turn = await conversation.next(); ; ) {
    for (const cue of turn.cues) heard.push(cue.url ?? cue.runs?.map((run) => run.text).join('') ?? '');
    if (turn.done || (turn.prompt && !left.length))
      return { heard: wordsIn(heard.join(' ')), asking: !turn.done };
    const keys = turn.prompt && left.shift();
    turn = await conversation.next(
      turn.handover ? resultOf(turn.handover, busy) : keys === null ? { silence: true } : { keys },
    );
  }
}

/** Tries every sequence of answers up to a depth. Gives the number of calls, and those that differ. */
export async function compare(engine, studio, flow, { keys, depth, reply, busy }) {
  const differences = [];
  const paths = [[]];
  let calls = 0;
  for (const answers of paths) {
    const expected = walk(studio, answers, reply, busy);
    if (!expected) continue;
    const got = await hear(engine, flow, answers, busy);
    calls++;
    if (got.heard !== expected.heard || got.asking !== Boolean(expected.asking))
      differences.push({ answers, expected: expected.heard, got: got.heard });
    if (!expected.asking || answers.length === depth) continue;
    const { transitions, properties } = expected.asking;
    const takesKeys = transitions.some(({ event, next }) => event === 'keypress' && next);
    const offered = takesKeys
      ? keys.filter(({ length }) => length <= (properties.number_of_digits ?? length))
      : [];
    for (const answer of [null, ...offered]) paths.push([...answers, answer]);
  }
  return { calls, differences };
}
