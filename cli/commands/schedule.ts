import type { Command } from 'commander';
import type { CreateFlags, Flags } from '../schedule/command.js';

const load = () => import('../schedule/command.js');
const collect = (value: string, values: string[] = []) => [...values, value];

const ACTIONS = {
  pause: 'stop a schedule from firing',
  resume: 'let a paused schedule fire again',
  trigger: 'fire a schedule now',
  delete: 'delete a schedule; its jobs stay',
} as const;

export function addSchedule(program: Command): void {
  const schedule = program.command('schedule').description('run each new file of a folder at set times, on a gateway');
  const command = (name: string, description: string) =>
    schedule
      .command(name)
      .description(description)
      .option('--url <url>', "the gateway's address")
      .option('--json', "print the gateway's reply");

  command('create', 'create a schedule')
    .argument('[id]', 'its name (default: a random one)')
    .requiredOption('--cron <expression>', 'when it fires, such as "0 3 * * *"')
    .option('--time-zone <zone>', 'such as Europe/Madrid (default: UTC)')
    .option('--prefix <folder>', 'a folder inside MEDIA_IN (default: all of it)')
    .option('--profile <name>', "one of the gateway's profiles")
    .option('--brands <file>', 'a brand list (default: the stored brands at each firing)')
    .option('--set <stage.key=value>', 'change one setting; may be repeated', collect)
    .option('--window <files>', 'how many files run at once (default: 2)')
    .option('--settle-seconds <seconds>', 'how long a file must stay unchanged (default: 10)')
    .action(async (id: string | undefined, flags: CreateFlags) => (await load()).create(id, flags));

  command('list', 'list the schedules').action(async (flags: Flags) => (await load()).list(flags));

  for (const name of ['pause', 'resume', 'trigger', 'delete'] as const) {
    command(name, ACTIONS[name])
      .argument('<id>', "the schedule's id")
      .action(async (id: string, flags: Flags) => (await load()).act(name, id, flags));
  }
}
