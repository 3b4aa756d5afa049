import { getJson } from '../../media/store.js';
import { isFinished } from '../../schema/job.js';
import type { Report } from '../../schema/report.js';
import { EvidenceParams, JobIdParams, ReportQuery, ReportReply } from '../../schema/requests/job.js';
import { CompileReportOutput } from '../../schema/stages/brands.js';
import { found, type Gateway, HttpError, type Route, route } from '../route.js';

async function reportFile(
  { db, live, stores }: Gateway,
  id: string,
  name: string,
): Promise<{ key: string; stale: boolean }> {
  const job = await live.stored(id);
  const compiled = (await db.stageOutputs.ofJob(id)).get('compile_report');
  if (compiled?.status !== 'done') {
    const isToCome = !isFinished(job.status) && job.profile?.pipeline.stages.includes('compile_report');
    if (isToCome) throw new HttpError(409, 'job_not_finished', `The job is ${job.status}, and has no report yet.`);
    throw new HttpError(404, 'not_found', `This ${job.kind} job is ${job.status}, and has no report.`);
  }
  const key = `${CompileReportOutput.parse(compiled.output).folder}/${name}`;
  found(await stores.out.head(key), `${name} in this job's report`);
  return { key, stale: compiled.stale };
}

export const reportRoutes: Route[] = [
  route({
    method: 'get',
    path: '/detect/jobs/{id}/report',
    summary: "A job's report. The paths of its evidence are relative to this address",
    params: JobIdParams,
    query: ReportQuery,
    reply: ReportReply,
    gives: ['text/html', 'text/csv'],
    errors: [409],
    async handle({ params, query: { format, table }, response }, gateway) {
      const name = `${format === 'csv' ? table : 'report'}.${format}`;
      const { key, stale } = await reportFile(gateway, params.id, name);
      response.set('Sightline-Stale', String(stale));
      if (format === 'json') return { ...(await getJson<Report>(gateway.stores.out, key)), ...(stale && { stale }) };
      if (format === 'csv') response.attachment(name);
      response.type(format).send(await gateway.stores.out.get(key));
    },
  }),
  route({
    method: 'get',
    path: '/detect/jobs/{id}/evidence/{name}',
    summary: "One of a report's evidence pictures",
    params: EvidenceParams,
    gives: ['image/jpeg'],
    errors: [409],
    async handle({ params, response }, gateway) {
      const { key } = await reportFile(gateway, params.id, `evidence/${params.name}`);
      response.type('jpeg').send(await gateway.stores.out.get(key));
    },
  }),
];
