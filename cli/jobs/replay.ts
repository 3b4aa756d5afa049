import { InputError } from '../../schema/errors.js';
import type { Configs } from '../../schema/profile.js';
import type { JobSummary } from '../../schema/requests/job.js';
import type { CheckpointReply, ReplayReply } from '../../schema/requests/tuning.js';
import { mergeConfigs } from '../../schema/resolve-profile.js';
import { connectGateway } from '../gateway-client.js';
import { parseSetting } from '../sponsors/flags.js';
import { print } from '../terminal.js';
import { findJobId } from './find.js';
import type { ReplayFlags } from './flags.js';
import { follow } from './follow.js';
import { printJson } from './output.js';

/** Starts from the job's last checkpoint; the gateway goes back from there as far as the flags need. */
export async function replay(given: string, { url, json, from, set = [], watch }: ReplayFlags): Promise<number> {
  const config_overrides = set.map(parseSetting).reduce<Configs>(mergeConfigs, {});
  const gateway = connectGateway(url);
  const id = await findJobId(gateway, given);
  const { kind, timeline_id } = await gateway.call<JobSummary>('GET', `/detect/jobs/${id}`);
  if (!timeline_id) throw new InputError(`A ${kind} job has no checkpoints to replay from.`);
  const last = (await gateway.call<CheckpointReply[]>('GET', `/detect/checkpoints/${timeline_id}?job_id=${id}`)).at(-1);
  if (!last) throw new InputError('That job has not finished a stage, so it has no checkpoint.');
  const started = await gateway.call<ReplayReply>('POST', '/detect/replay', {
    checkpoint_id: last.id,
    start_stage: from,
    config_overrides,
  });
  if (json) printJson(started);
  else print(`${started.job_id}  runs from ${started.start_stage}`);
  return watch ? follow(gateway, started.job_id, json) : 0;
}
