import type { Command } from 'commander';

export function storeCommand(program: Command): void {
  const store = program
    .command('store')
    .description('back up the store, copy it into PostgreSQL, or reset its secret');
  const commands = () => import('../store.js');

  store
    .command('backup')
    .description('write the SQLite store that DATABASE_URL names to a new file; its server may be running')
    .argument('<file>')
    .action(async (file: string) => (await commands()).backup(file));
  store
    .command('copy')
    .description('copy the SQLite store that DATABASE_URL names into PostgreSQL; stop its server first')
    .argument(
      '<url>',
      'an empty database, like postgres://user@host/database; PGPASSWORD may hold the password',
    )
    .option('--json', 'print the number of rows in each table as JSON')
    .action(async (url: string, options) => (await commands()).copy(url, options));
  store
    .command('reset-secret')
    .description(
      'make the store take the present WORDSCRIPT_SECRET in place of a lost one; stop its servers first',
    )
    .option('--yes', 'discard what the old secret encrypted')
    .action(async (options) => (await commands()).resetSecret(options));
}
