import { InputError } from '../../schema/errors.js';
import type { Configs } from '../../schema/profile.js';
import type { Schedule, Triggered } from '../../schema/requests/schedules.js';
import { mergeConfigs } from '../../schema/resolve-profile.js';
import { connectGateway } from '../gateway-client.js';
import { print, say } from '../terminal.js';

export interface Flags {
  url?: string;
  json?: boolean;
}

export interface CreateFlags extends Flags {
  cron: string;
  timeZone?: string;
  prefix?: string;
  profile?: string;
  brands?: string;
  set?: string[];
  window?: string;
  settleSeconds?: string;
}

const PATH = '/api/schedules';
const PAGE = 1000;

function show({ json }: Flags, reply: unknown, lines: string[]): void {
  if (json) process.stdout.write(`${JSON.stringify(reply, null, 2)}\n`);
  else lines.forEach((line) => print(line));
}

function table(schedules: Schedule[]): string[] {
  const rows = [
    ['ID', 'CRON', 'ZONE', 'PREFIX', 'PROFILE', 'NEXT', 'LAST BATCH'],
    ...schedules.map(({ id, cron, time_zone, prefix, profile, paused, next_firings, recent_firings }) => {
      const last = recent_firings.at(0);
      const next = paused ? 'paused' : (next_firings.at(0) ?? 'never');
      return [id, cron, time_zone, prefix || '/', profile, next, last ? `${last.job_id} ${last.status}` : '-'];
    }),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}

function numberOf(flag: string, text: string | undefined): number | undefined {
  if (text !== undefined && !/^\d+(\.\d+)?$/.test(text)) throw new InputError(`${flag} ${text}: must be a number`);
  return text === undefined ? undefined : Number(text);
}

async function brandsIn(path: string) {
  const { brands, notes } = await (await import('../brand-list/read.js')).readBrandList(path);
  notes.forEach(say);
  if (brands.some(({ logos }) => logos.length > 0))
    say(`${path}: its logos are left out. For logos, use the stored brands.`);
  return brands.map(({ name, aliases }) => ({ name, aliases }));
}

async function overridesIn(settings: string[]): Promise<Configs> {
  const { parseSetting } = await import('../sponsors/flags.js');
  return settings.map(parseSetting).reduce<Configs>(mergeConfigs, {});
}

export async function create(id: string | undefined, flags: CreateFlags): Promise<void> {
  const schedule = await connectGateway(flags.url).call<Schedule>('POST', PATH, {
    id,
    cron: flags.cron,
    time_zone: flags.timeZone,
    prefix: flags.prefix,
    profile: flags.profile,
    window: numberOf('--window', flags.window),
    settle_seconds: numberOf('--settle-seconds', flags.settleSeconds),
    brands: flags.brands === undefined ? undefined : await brandsIn(flags.brands),
    config_overrides: flags.set && (await overridesIn(flags.set)),
  });
  show(flags, schedule, table([schedule]));
}

export async function list(flags: Flags): Promise<void> {
  const gateway = connectGateway(flags.url);
  const schedules: Schedule[] = [];
  for (let offset = 0; schedules.length === offset; offset += PAGE) {
    schedules.push(...(await gateway.call<Schedule[]>('GET', `${PATH}?limit=${PAGE}&offset=${offset}`)));
  }
  show(flags, schedules, schedules.length > 0 ? table(schedules) : ['There are no schedules.']);
}

export async function act(action: 'pause' | 'resume' | 'trigger' | 'delete', id: string, flags: Flags): Promise<void> {
  const gateway = connectGateway(flags.url);
  const path = `${PATH}/${encodeURIComponent(id)}`;
  if (action === 'delete') return show(flags, await gateway.call('DELETE', path), [`Deleted ${id}.`]);
  if (action === 'trigger') {
    const reply = await gateway.call<Triggered>('POST', `${path}/trigger`);
    const started = reply.job_id ? `Started batch ${reply.job_id}.` : `Triggered ${id}.`;
    return show(flags, reply, [reply.skipped ? `Skipped: batch ${reply.job_id} still runs.` : started]);
  }
  const schedule = await gateway.call<Schedule>('POST', `${path}/${action}`);
  show(flags, schedule, table([schedule]));
}
