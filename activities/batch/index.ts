import type { Dependencies } from '../engine/dependencies.js';
import { withHeartbeat } from '../engine/stage-activities.js';
import { closeJob } from './ledger.js';
import { type FileOutcome, type FileRef, recordsOf, requestOf } from './records.js';
import { scanFiles } from './scan.js';
import { endOf, summarise } from './summary.js';
import { takeFile } from './take.js';

export function batchActivities(dependencies: Dependencies) {
  const { db, stores } = dependencies;
  return {
    /** Makes the row of a firing's job, and gives its name. */
    async openBatch(batchId: string, scheduleId: string): Promise<string> {
      const request = await db.schedules.find(scheduleId);
      if (!request) throw new Error(`The database has no schedule called ${scheduleId}`);
      const job = await db.jobs.create({
        id: batchId,
        kind: 'batch',
        origin: 'schedule',
        source_name: request.prefix || '/',
        request,
      });
      return job.source_name;
    },

    async planBatch(batchId: string) {
      const { profile, window, settle_seconds } = await requestOf(db, batchId);
      return { profile, window, settleSeconds: settle_seconds };
    },

    scanBatch: (batchId: string, round: number) =>
      withHeartbeat((signal) => scanFiles(dependencies, batchId, round, signal)),

    takeBatchFile: (file: FileRef) => withHeartbeat((signal) => takeFile(dependencies, file, signal)),

    /** Records how a file's job ended, or else the `error` that kept it from getting one. */
    async closeBatchFile({ batchId, round, index }: FileRef, error: string | null): Promise<FileOutcome> {
      const records = recordsOf(stores.out, batchId);
      const file = await records.outcome((await records.scan(round))[index].key);
      return records.saveOutcome(
        file.job_id ? await endOf(db, file, file.job_id) : { ...file, status: 'failed', error },
      );
    },

    summariseBatch: (batchId: string) => withHeartbeat(() => summarise(dependencies, batchId)),

    closeBatch: async (batchId: string): Promise<void> => void (await closeJob(db, batchId)),
  };
}

export type BatchActivities = ReturnType<typeof batchActivities>;
