// The thread that commits turns to SQLite, so that the one that answers calls never waits for the disk.

import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import Database from 'better-sqlite3';
import type { TurnValues, Write, Written } from './sqlite-turns.js';

const port = parentPort as MessagePort;
const database = new Database(workerData);
database.pragma('synchronous = FULL');
database.pragma('secure_delete = ON');
// Fewer, larger checkpoints write a busy page to the database once instead of many times.
database.pragma('wal_autocheckpoint = 4000');

const insertCall = database.prepare(
  `insert into calls (status, outcome, state, snapshot, finally_at, updated_at, ended_at,
                      id, flow, version, medium, direction, "from", "to", carrier, started_at, turn)
   values (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 1) on conflict (id) do nothing`,
);
const updateCall = database.prepare(
  `update calls set status = ?, outcome = ?, state = ?, snapshot = ?, finally_at = ?, updated_at = ?,
                    ended_at = coalesce(ended_at, ?), turn = turn + 1
   where key = ? and turn = ?`,
);
const insertTurn = database.prepare(
  'insert into turns (call, number, at, events, reply, shape) values (?, ?, ?, ?, ?, ?)',
);
const insertShape = database.prepare(
  'insert into shapes (id, version, events, reply) values (:id, :version, :events, :reply) on conflict do nothing',
);
const timeCall = database.prepare(
  'update calls set duration = ?, finally_at = 0 * finally_at where id = ? and carrier = ?',
);

function writeTurn(values: TurnValues): number {
  const [call, number, at, status, outcome, state, snapshot, events, reply, finallyAt, shape] = values;
  const now = [status, outcome, state, snapshot, finallyAt, at, status === 'in-progress' ? null : at];
  const known = typeof call === 'number';
  const { changes, lastInsertRowid } = known
    ? updateCall.run(now, call, number - 1)
    : insertCall.run(now, call, at);
  if (!changes) return 0;
  const key = known ? call : Number(lastInsertRowid);
  const isNew = typeof shape === 'object' && shape !== null;
  if (isNew) insertShape.run(shape);
  insertTurn.run(key, number, at, events, reply, isNew ? shape.id : shape);
  return key;
}

const writeAll = database.transaction((writes: Write[]) =>
  writes.map((values) => (values.length === 3 ? timeCall.run(values).changes : writeTurn(values))),
);

port.on('message', (first: Write[] | 'close') => {
  if (first === 'close') {
    database.close();
    port.close();
    return;
  }
  // Whatever came during the last commit shares this one's sync.
  const turns = first;
  for (let more = receiveMessageOnPort(port); more; more = receiveMessageOnPort(port))
    turns.push(...more.message);
  let written: Written;
  try {
    written = writeAll.immediate(turns);
  } catch (error) {
    written = { failed: turns.length, message: (error as Error).message };
  }
  port.postMessage(written);
});
