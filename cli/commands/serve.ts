import type { Command } from 'commander';
import type { ServeFlags } from '../serve/command.js';

export function addServe(program: Command): void {
  program
    .command('serve')
    .description('run the REST gateway, with Temporal, the database and a worker')
    .option('--host <address>', 'any but a loopback address needs SIGHTLINE_TOKEN', '127.0.0.1')
    .option('--port <number>', '0 takes any free one', '8080')
    .option('--no-worker', 'leave the work to `sightline worker`')
    .action(async (flags: ServeFlags) => (await import('../serve/command.js')).serve(flags));
}
