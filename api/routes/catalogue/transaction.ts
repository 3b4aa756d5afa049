import type { Database, Repositories } from '../../../db/database.js';

/** Gives what `work` gives, once its transaction is committed. */
export async function atomically<Result>(
  db: Database,
  work: (tables: Repositories) => Promise<Result>,
): Promise<Result> {
  let result!: Result;
  await db.transaction(async (tables) => void (result = await work(tables)));
  return result;
}
