import { type Command, InvalidArgumentError, Option } from 'commander';
import type { InferenceFlags } from '../worker/inference.js';
import type { WorkerFlags } from '../worker/worker.js';

const LOOPBACK = '127.0.0.1';

function port(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('It must be a port, from 0 to 65535.');
  return Number(text);
}

export function addWorker(program: Command): void {
  program
    .command('worker')
    .description('work on the jobs of a shared Temporal, database and store')
    .addOption(
      new Option('--queue <name...>', 'the task queue; may be repeated (default: both)').choices(['cpu', 'gpu']),
    )
    .option('--metrics-port <port>', 'serve /metrics and /healthz on this port', port)
    .option('--metrics-host <address>', 'the address for those; any but loopback needs SIGHTLINE_TOKEN', LOOPBACK)
    .action(async (flags: WorkerFlags) => (await import('../worker/worker.js')).worker(flags));

  program
    .command('inference')
    .description('serve the models to workers that have INFERENCE_URL set')
    .option('--host <address>', 'any but loopback needs SIGHTLINE_TOKEN', LOOPBACK)
    .option('--port <port>', 'the port to listen on', port, 8000)
    .option('--yolo <file...>', 'a YOLO model to serve too; may be repeated')
    .action(async (flags: InferenceFlags) => (await import('../worker/inference.js')).inference(flags));
}
