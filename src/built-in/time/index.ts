import type { Plugin } from '../../contracts/plugin.js';
import { standardPlugin } from '../../contracts/standard-plugin.js';
import { dig } from '../../language/value.js';
import { timeFacts } from './clock.js';
import { checkTimezone, parseHolidays, parseHours } from './hours.js';

const NAMES = [
  'open',
  'holiday',
  'now',
  'date',
  'today',
  'time',
  'hour',
  'minute',
  'weekday',
  'day',
  'month',
  'year',
];

export const timePlugin = (): Plugin =>
  standardPlugin(
    'time',
    {
      name: 'Time',
      description: 'The clock, opening hours and holidays.',
      usage: '[[if time.open [[ … ]] ]]',
    },
    {
      install({ register }) {
        register.attribute('timezone', {
          description: 'The time zone of dates and hours.',
          affects: ['values', 'prompts'],
          validate: checkTimezone,
        });
        register.attribute('hours', {
          description: 'When time.open is true.',
          affects: ['values'],
          validate: parseHours,
        });
        register.attribute('holidays', {
          description: 'Days on which it is not.',
          affects: ['values'],
          validate: parseHolidays,
        });
        register.lookup('time', {
          names: NAMES,
          live: true,
          get(path, { now, attributes }) {
            const facts = timeFacts(now, attributes);
            return dig({ ...facts, today: facts.date }, [path]);
          },
        });
      },
    },
  );
