import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readQuery, writeQuery } from '../../../src/twilio/phone/query.js';

test.each([
  ['attempt=7', { attempt: '7' }],
  ['turn=2&relay=1&session=0', { turn: 2, relay: true, session: 0 }],
  ['turn=3&optout=*&replay=2&skip=4', { turn: 3, optout: '*', replay: 2, skip: 4 }],
  ['turn=3&held=1&optout=9', { turn: 3, held: true, optout: '9' }],
  ['turn=3&optout=1&pressed=1', { turn: 3, optout: '1', pressed: true }],
  ['turn=3&queued=1', { turn: 3, queued: true }],
])("0.1.0's query %s is read, and written the same", (text, query) => {
  expect(readQuery(`${text}&toString=1&team=sales`)).toEqual(query);
  expect(writeQuery(query)).toBe(text);
});

test('text in a query stays text', () => {
  const same = (webhook) => {
    expect(readQuery(writeQuery({ turn: 1, webhook }))).toEqual({ turn: 1, webhook });
  };
  fc.assert(fc.property(fc.string(), same), { seed: 1 });
});
