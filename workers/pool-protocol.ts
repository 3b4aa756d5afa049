import type { Work, WorkResult } from '../activities/engine/work.js';
import type { WorkerParts } from '../schema/parts.js';
import type { Settings } from '../schema/settings.js';

/** A process of the pool is set up once, then does one piece of work at a time and answers each, the set-up too. */
export type ToProcess = { setUp: { settings: Settings; parts: WorkerParts } } | { work: Work } | { abort: true };

export type FromProcess =
  { result: WorkResult; residentBytes?: number } | { error: { message: string; badInput: boolean; stack?: string } };
