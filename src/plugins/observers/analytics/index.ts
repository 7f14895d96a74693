import { checkOptions, type Plugin, PluginError } from '../../../plugin.js';
import { toEndpoint, toFile } from './destinations.js';
import { tapEvents } from './events.js';
import { Outbox } from './outbox.js';

export interface AnalyticsOptions {
  /** A JSON Lines file to append to. Give this or `url`. */
  readonly file?: string;
  /** An endpoint that takes each batch as a JSON array, by POST. */
  readonly url?: string;
  readonly headers?: Readonly<Record<string, string>>;
  /** The most events in a batch. The default is 1,000. */
  readonly batchSize?: number;
  /** How many milliseconds a batch may wait to fill. The default is 1,000. */
  readonly interval?: number;
  /** The most events that are held. Further ones are dropped, and counted. The default is 50,000. */
  readonly bufferSize?: number;
}

const whole = (most: number) => (value: unknown) =>
  Number.isInteger(value) && Number(value) >= 1 && Number(value) <= most
    ? undefined
    : `a whole number from 1 to ${most}`;

const isHeader = ([name, value]: [string, unknown]): boolean =>
  /^[\w!#$%&'*+.^`|~-]+$/.test(name) && typeof value === 'string' && /^[\t -~]*$/.test(value);

const RULES: Parameters<typeof checkOptions>[2] = {
  file: (value) => (typeof value === 'string' && value ? undefined : "a file's path"),
  url: (value) =>
    typeof value === 'string' && /^https?:\/\//i.test(value) && URL.canParse(value)
      ? undefined
      : 'an http or https URL',
  headers: (value) =>
    value?.constructor === Object && Object.entries(value).every(isHeader)
      ? undefined
      : 'an object of header names and their text',
  batchSize: whole(100_000),
  interval: whole(3_600_000),
  bufferSize: whole(1_000_000),
};

/** Sends speech and prompt events, in batches, to a file or an endpoint. */
export function analyticsPlugin(options: AnalyticsOptions = {}): Plugin {
  checkOptions('analytics', options, RULES);
  const { file, url = '', headers, batchSize = 1000, interval = 1000, bufferSize = 50_000 } = options;
  if (Boolean(file) === Boolean(url))
    throw new PluginError('Plugin "analytics" needs one of the options "file" and "url", and not both.');
  if (file && headers) throw new PluginError('Plugin "analytics": option "headers" goes with "url".');
  return {
    manifest: {
      name: 'Analytics',
      description: 'Sends speech and prompt events to a JSON Lines file or an HTTP endpoint.',
      usage: "analyticsPlugin({ file: 'events.jsonl' })",
    },
    install({ hooks, logger }) {
      const limits = { batchSize: Math.min(batchSize, bufferSize), interval, bufferSize };
      const outbox = new Outbox(file ? toFile(file) : toEndpoint(url, headers), limits, logger);
      tapEvents(hooks, (json) => outbox.add(json));
      hooks.plugins.willStop.tap(outbox.finish);
    },
  };
}
