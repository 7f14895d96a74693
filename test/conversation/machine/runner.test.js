import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { getMicrosteps } from 'xstate';
import { innerOf } from '../../../src/conversation/engine.js';
import { World } from '../../../src/conversation/machine/world.js';
import { createWordscriptEngine } from '../../../src/index.js';
import { ROOT } from '../../support/project.js';

const logger = { debug() {}, info() {}, warn() {}, error() {} };
const CALL = { id: 'a', medium: 'phone', direction: 'inbound' };

it('depends on one exact version of XState', () => {
  expect(JSON.parse(readFileSync(`${ROOT}package.json`, 'utf8')).dependencies.xstate).toMatch(/^[\d.]+$/);
});

it.each(['menu', 'helpdesk', 'survey', 'reminder'])(
  "takes the steps of %s that XState's public functions take",
  async (name) => {
    const { runnable: flow } = innerOf(
      await createWordscriptEngine({ logger }).load(`${ROOT}flows/${name}.ws`),
    );
    const { machine, definition, runner } = flow;
    const world = () => new World(flow, CALL, Date.UTC(2027, 0, 5, 15));

    fc.assert(
      fc.property(fc.array(fc.nat(), { minLength: 2, maxLength: 12 }), (picks) => {
        let [state, memory] = [definition.initial, { variables: {} }];
        for (const pick of picks) {
          const events = Object.keys(definition.states[state].on ?? { begin: [] });
          const event = { type: events[pick % events.length] };
          const resting = machine.resolveState({ value: state, context: { memory, world: world() } });
          // The first microstep is empty when no transition takes the event itself.
          const expected = getMicrosteps(machine, resting, event).slice(event.type === 'begin' ? 1 : 0);

          const moves = runner.send(state, { memory, world: world() }, event);
          expect(
            moves.map((move) => [move.to, move.memory, move.actions.map(({ action }) => action)]),
          ).toEqual(
            expected.map(([{ value, context }, actions]) => [
              value,
              context.memory,
              actions.map(({ type, params }) => ({ type, params })),
            ]),
          );
          expect(moves.map((move) => move.event).join('')).toBe(event.type === 'begin' ? '' : event.type);
          ({ to: state, memory } = moves.at(-1));
          if (definition.states[state].type === 'final') break;
        }
      }),
      { seed: 9, numRuns: 40 },
    );
  },
);
