// The least that a relay server can do: one fixed reply to every frame, with no signature, script or store.

import { createServer } from 'node:http';
import { WebSocketServer } from 'ws';

const token = 'Thanks for calling. We are open. We are on Mill Lane. For opening hours, press 1.';

const server = createServer((request, response) => {
  const relay = `<ConversationRelay url="ws://${request.headers.host}/relay"><Parameter name="token" value="none"/></ConversationRelay>`;
  request.resume().on('end', () => response.end(`<Response><Connect>${relay}</Connect></Response>`));
});
new WebSocketServer({ server }).on('connection', (socket) =>
  socket.on('message', (data) => {
    JSON.parse(data);
    socket.send(JSON.stringify({ type: 'text', token, last: true }));
  }),
);
server.listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));
