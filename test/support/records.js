import { ADMIN_TOKEN, startServer } from './server.js';

export const DESK = `[[prompt Sales or message?
  [[response 1, sales [[outcome sold]] Thanks. [[exit]] ]]
  [[response 2, message [[record note]] [[outcome noted]] [[exit]] ]]
  [[response 3, agent [[transfer +12025550100]] ]]
]]`;

/** A server with the flow `desk`, a client of its API, and a way to take turns at chosen times. */
export async function startDesk(options) {
  const server = await startServer({ 'desk.ws': DESK }, options);
  const { exchange, flows, store } = server.runtime;
  const request = (path, { body, ...init } = {}) =>
    fetch(`${server.url}/api/${path}`, {
      ...init,
      headers: { authorization: `Bearer ${ADMIN_TOKEN}`, 'content-type': 'application/json' },
      body: body && JSON.stringify(body),
    });
  async function get(path) {
    const response = await request(path);
    if (!response.ok) throw new Error(`${path}: ${response.status} ${await response.text()}`);
    return response.json();
  }

  /** Begins a call, gives it these inputs, and then overwrites its row with `stored`. */
  async function talk(id, inputs, { carrier = 'twilio', from = '+12025550123', ...stored } = {}) {
    const { version } = flows.get('desk');
    const call = {
      id,
      flow: 'desk',
      version,
      medium: 'phone',
      direction: 'inbound',
      from,
      to: null,
      carrier,
    };
    let reply = await exchange.begin(call);
    async function answer(input) {
      if (input.hangup) await exchange.hangUp(call, () => input);
      else reply = await exchange.answer(call, reply.next, () => input);
    }
    for (const input of inputs) await answer(input);
    if (Object.keys(stored).length)
      await store.db.updateTable('calls').set(stored).where('id', '=', id).execute();
    return answer;
  }
  return { ...server, store, request, get, talk };
}
