/** Bundles the compiled workflows, which saves every worker that work at its start. */
import { renameSync, writeFileSync } from 'node:fs';
import { bundleWorkflowCode, DefaultLogger } from '@temporalio/worker';
import { inProject } from './project.js';

const { code } = await bundleWorkflowCode({
  workflowsPath: inProject('dist', 'workflows', 'index.js'),
  logger: new DefaultLogger('WARN'),
});
const bundle = inProject('dist', 'workflows', 'bundle.js');
writeFileSync(`${bundle}.${process.pid}`, code);
renameSync(`${bundle}.${process.pid}`, bundle);
