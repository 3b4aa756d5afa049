import type { Dependencies } from '../engine/dependencies.js';

export const batchActivities = (_: Dependencies) => ({});
