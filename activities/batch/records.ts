import type { Database } from '../../db/database.js';
import { findJson, fingerprint, getJson, type ObjectStore, putJson } from '../../media/store.js';
import type { setUpJob } from '../../db/job-setup.js';
import type { ScheduleSettings } from '../../schema/requests/schedules.js';

/** A file as a scan saw it. */
export interface Seen {
  key: string;
  stamp: string;
}

/** A file is `waiting` when it is left to the next firing, and `skipped` when it is gone or its content has a job already. */
export interface FileOutcome {
  key: string;
  status: 'started' | 'completed' | 'failed' | 'cancelled' | 'waiting' | 'skipped';
  job_id: string | null;
  error: string | null;
}

/** How a workflow names a file: by its place in the list of one scan. */
export interface FileRef {
  batchId: string;
  round: number;
  index: number;
}

export type Setup = Awaited<ReturnType<typeof setUpJob>>;

export const requestOf = async (db: Database, batchId: string) =>
  (await db.jobs.get(batchId)).request as ScheduleSettings;

/** A batch's lists are in the store, so that its history holds only counts. */
export function recordsOf(store: ObjectStore, batchId: string) {
  const folder = `jobs/${batchId}/batch`;
  const outcomeKey = (key: string) => `${folder}/files/${fingerprint(key)}.json`;
  return {
    saveSetup: (setup: Setup) => putJson(store, `${folder}/setup.json`, setup),
    setup: () => getJson<Setup>(store, `${folder}/setup.json`),
    saveScan: (round: number, files: Seen[]) => putJson(store, `${folder}/scan-${round}.json`, files),
    scan: async (round: number) => (await findJson<Seen[]>(store, `${folder}/scan-${round}.json`)) ?? [],
    async saveOutcome(outcome: FileOutcome): Promise<FileOutcome> {
      await putJson(store, outcomeKey(outcome.key), outcome);
      return outcome;
    },
    outcome: async (key: string): Promise<FileOutcome> =>
      (await findJson<FileOutcome>(store, outcomeKey(key))) ?? { key, status: 'waiting', job_id: null, error: null },
  };
}
