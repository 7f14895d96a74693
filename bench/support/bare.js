// The ceiling: node:http reads the body and sends one fixed reply.

import { createServer } from 'node:http';

const reply = '<Response><Gather action="/next"><Say>Is there anything else?</Say></Gather></Response>';
const headers = { 'content-type': 'text/xml', 'content-length': reply.length };

const server = createServer((request, response) =>
  request.resume().on('end', () => response.writeHead(200, headers).end(reply)),
).listen(0, '127.0.0.1', () => console.log(`http://127.0.0.1:${server.address().port}`));
