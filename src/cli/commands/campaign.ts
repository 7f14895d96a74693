import type { Command } from 'commander';
import type { StartOptions } from '../campaign.js';

const JSON_HELP = 'print the result as JSON';

function withList(command: Command): Command {
  return command
    .argument('<contacts>', 'the list: CSV, TSV or xlsx')
    .option('--consent <how>', 'how consent was obtained, for a list with no consent column')
    .option(
      '--consent-only <wordings>',
      'accept only these wordings in the consent column, like "yes, kiosk"',
    )
    .option('--consent-except <wordings>', 'refuse these wordings in the consent column')
    .option('--country <code>', 'the country of numbers that name none, like US or GB')
    .option('--phone-column <name>', 'the column that holds the numbers')
    .option('--date-order <order>', 'how to read a date like 03/04/2027: mdy or dmy');
}

function withCampaign(command: Command): Command {
  return withList(command.argument('<flow>', 'the name or path of a flow'))
    .option('--start-at <time>', 'call nobody before this, like 2027-03-04T09:00-05:00')
    .option('--rate <calls>', 'calls a second (default 1)')
    .option('--concurrency <calls>', 'the most calls at once (default 10)')
    .option(
      '--attempts <count>',
      'the most attempts for a contact who is busy or does not answer (default 3)',
    )
    .option('--retry-after <time>', 'the wait before another attempt, like 30m or 2h (default 1h)')
    .option('--simulate', 'use the local carrier even when there is a Twilio account')
    .option('--json', JSON_HELP);
}

export function campaignCommand(program: Command): void {
  const campaign = program.command('campaign').description('call a list of people who agreed to be called');
  const commands = () => import('../campaign.js');
  const about = (name: string, description: string): Command =>
    campaign
      .command(name)
      .description(description)
      .argument('<id>', 'the id that "campaign start" gave')
      .option('--json', JSON_HELP);

  withCampaign(campaign.command('plan'))
    .description('say who would be called and when, and who not and why; needs no server')
    .option('--hear <contact>', 'show what this contact will hear: a row, a name or a number')
    .action(async (flow: string, contacts: string, options: StartOptions) =>
      (await commands()).plan(flow, contacts, options),
    );
  withCampaign(campaign.command('start'))
    .description('hand a list to the running server, which calls it')
    .action(async (flow: string, contacts: string, options: StartOptions) =>
      (await commands()).start(flow, contacts, options),
    );
  withList(
    about('add', "add a list's new rows to a campaign, which takes up again if it was completed"),
  ).action(async (id: string, contacts: string, options: StartOptions) =>
    (await commands()).add(id, contacts, options),
  );
  about('withdraw', 'take a contact out of a campaign, as when an appointment is cancelled')
    .argument('[contact]', 'its row in the results, or its number')
    .option('--where <column=value...>', 'only contacts with these values, like appointment=A17')
    .action(async (id: string, contact: string | undefined, options) =>
      (await commands()).withdraw(id, contact, options),
    );
  campaign
    .command('list')
    .description('show the latest campaigns')
    .option('--json', JSON_HELP)
    .action(async (options) => (await commands()).list(options));
  about('status', 'show how far a campaign has come')
    .option('--watch', 'show a progress bar until it ends')
    .action(async (id: string, options) => (await commands()).status(id, options));
  for (const [verb, description] of [
    ['pause', 'place no more calls until it is resumed'],
    ['resume', 'go on with a paused campaign'],
    ['cancel', 'place no more calls, for good'],
  ] as const)
    about(verb, description).action(async (id: string, options) =>
      (await commands()).control(id, verb, options),
    );
  about('export', 'write a row per contact, with its outcome and answers, as CSV')
    .option('--excel', 'mark it as UTF-8, or Excel garbles accented names')
    .action(async (id: string, options) => (await commands()).exportResults(id, options));
}
