import { CancellationScope } from '@temporalio/workflow';

/** Runs `count` lanes at once. The first failure stops the others, and is thrown only when none is at work any more. */
export async function inLanes(count: number, lane: (index: number) => Promise<void>): Promise<void> {
  const failures: unknown[] = [];
  const scope = new CancellationScope();
  const fail = (error: unknown) => {
    failures.push(error);
    scope.cancel();
  };
  await scope.run(() => Promise.all(Array.from({ length: count }, (_, index) => lane(index).catch(fail))));
  if (failures.length > 0) throw failures[0];
}
