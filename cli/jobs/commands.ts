import type { JobSummary, LiveState } from '../../schema/requests/job.js';
import { connectGateway } from '../gateway-client.js';
import { print, say } from '../terminal.js';
import { findJobId } from './find.js';
import type { JobFlags, ListFlags } from './flags.js';
import { follow } from './follow.js';
import { percent, printJson, printState, printTable } from './output.js';

export async function list({ url, json, status, kind, limit }: ListFlags): Promise<void> {
  const query = new URLSearchParams({ limit, ...(status && { status }), ...(kind && { kind }) });
  const jobs = await connectGateway(url).call<JobSummary[]>('GET', `/detect/jobs?${query.toString()}`);
  if (json) return printJson(jobs);
  if (jobs.length === 0) return say('There are no such jobs.');
  printTable([
    ['ID', 'KIND', 'STATUS', 'DONE', 'STARTED (UTC)', 'SOURCE'],
    ...jobs.map((job) => [
      job.id.slice(0, 8),
      job.kind,
      job.status,
      percent(job.progress),
      job.created_at.slice(0, 16).replace('T', ' '),
      job.source_name,
    ]),
  ]);
}

export async function status(given: string, { url, json }: JobFlags): Promise<void> {
  const gateway = connectGateway(url);
  const id = await findJobId(gateway, given);
  const state = await gateway.call<LiveState>('GET', `/detect/status/${id}`);
  if (json) printJson(state);
  else printState(id, state);
}

export async function watch(given: string, { url, json }: JobFlags): Promise<number> {
  const gateway = connectGateway(url);
  return follow(gateway, await findJobId(gateway, given), json);
}

export async function signal(name: string, given: string, { url, json }: JobFlags): Promise<void> {
  const gateway = connectGateway(url);
  const id = await findJobId(gateway, given);
  const reply = await gateway.call<object>('POST', `/detect/${name === 'cancel' ? 'stop' : name}/${id}`);
  if (json) printJson(reply);
  else print(`${id}  asked to ${name}`);
}
