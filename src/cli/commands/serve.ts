import { once } from 'node:events';
import type { Command } from 'commander';
import { type Logger, messageOf } from '../../contracts/logger.js';
import { answersOn, CHANNELS } from '../../conversation/channels.js';
import { watchErrors } from '../../operations/watched-logger.js';
import { projectOptions } from '../../project/options.js';
import type { Runtime } from '../../server/runtime.js';
import type { Serving } from '../../server/serve.js';

/** Inside the 30 s that container platforms usually allow. */
const LONGEST_STOP = 28_000;
const LOG_AGAIN_MS = 10_000;

export function serveCommand(program: Command): void {
  program
    .command('serve')
    .description('answer calls for the scripts in a folder, reloading them as they change')
    .argument('[dir]', 'the flows folder', 'flows')
    .option('--ngrok', 'take PUBLIC_URL from a running ngrok agent')
    .option('--edit', 'let the console change scripts')
    .action(start);
}

async function start(dir: string, options: { ngrok?: boolean; edit?: boolean }): Promise<void> {
  const [
    { readSettings },
    { ngrokUrl },
    { createWordscriptEngine },
    { createLogger },
    { openRuntime },
    { serve },
  ] = await Promise.all([
    import('../../project/settings.js'),
    import('../../project/ngrok.js'),
    import('../../project/engine.js'),
    import('../../server/logger.js'),
    import('../../server/runtime.js'),
    import('../../server/serve.js'),
  ]);
  const given = readSettings();
  const settings = options.ngrok ? { ...given, PUBLIC_URL: await ngrokUrl(given.PORT) } : given;
  const project = await projectOptions(dir);
  const logger = watchErrors(project.logger ?? createLogger(settings.LOG_LEVEL));
  outliveStrayErrors(logger);
  const runtime = await openRuntime(createWordscriptEngine({ ...project, logger }), dir, settings, {
    reproducible: true,
  });
  const serving = await serve(runtime, { edit: options.edit });
  stopOnSignal(serving, logger);
  console.log(welcome(runtime, serving));
  if (serving.warning) console.error(`WARNING: ${serving.warning}\n`);
}

/** A plugin's forgotten promise or faulty timer must not drop every call. Calls are in the store, so going on is safe. */
function outliveStrayErrors(logger: Logger): void {
  const logged = new Map<string, number>();
  const report = (what: string) => (error: unknown) => {
    // An interval would repeat its error many times a second.
    const key = messageOf(error);
    if (Date.now() < (logged.get(key) ?? 0) + LOG_AGAIN_MS) return;
    if (logged.size >= 1000) logged.clear();
    logged.set(key, Date.now());
    logger.error({ err: error }, `${what} Calls go on. The cause: ${key}`);
  };
  process.on('unhandledRejection', report('A promise was rejected, and nothing handled it.'));
  process.on('uncaughtException', report('An error was thrown, and nothing caught it.'));
}

/** The same signal again ends the process at once. */
async function stopOnSignal(serving: Serving, logger: Logger): Promise<void> {
  await Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')]);
  setTimeout(() => {
    logger.error(
      {},
      `The server did not finish its work within ${LONGEST_STOP / 1000} s, and stops without.`,
    );
    process.exit(1);
  }, LONGEST_STOP);
  await serving.giveNotice();
  await serving.close();
  process.exit();
}

function welcome({ settings, flows, folder }: Runtime, { url, link }: Serving): string {
  const { PUBLIC_URL, TWILIO_AUTH_TOKEN, PORT } = settings;
  const working = flows.names.filter((name) => flows.get(name));
  const example = working.includes('menu') ? 'menu' : (working[0] ?? 'FLOW');
  const width = Math.max(0, ...flows.names.map((name) => name.length)) + 2;
  const listed = flows.names.slice(0, 20).map((name) => {
    const definition = flows.get(name)?.flow.definition;
    const addresses = CHANNELS.filter((channel) => definition && answersOn(definition, channel)).map(
      (channel) =>
        `${PUBLIC_URL ?? url}/${channel === 'phone' ? 'voice' : channel}/${encodeURIComponent(name)}`,
    );
    return `  ${name.padEnd(width)}${addresses.join(`\n  ${' '.repeat(width)}`) || 'has errors'}`;
  });
  const carrier = !TWILIO_AUTH_TOKEN
    ? 'There is no Twilio account in .env, so every call is simulated by the local carrier.'
    : `Real calls from Twilio are ${PUBLIC_URL ? `taken at ${PUBLIC_URL}` : 'refused until PUBLIC_URL is set, or --ngrok is used'}.`;
  return [
    `Wordscript is serving ${folder.root} at ${url}`,
    '',
    ...(listed.length ? listed : [`  No scripts yet. Save one as ${folder.root}/hello.ws.`]),
    ...(flows.names.length > listed.length ? [`  and ${flows.names.length - listed.length} more`] : []),
    '',
    carrier,
    'Call a flow in your browser. This link signs you in to the console:',
    '',
    `  ${link}`,
    '',
    'Or place a trial call from another terminal, in this folder:',
    '',
    `  ${PORT === 3000 ? '' : `WORDSCRIPT_URL=${url} `}npx wordscript call ${example}`,
    '',
  ].join('\n');
}
