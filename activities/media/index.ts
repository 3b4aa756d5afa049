import type { Dependencies } from '../engine/dependencies.js';

export const mediaActivities = (_: Dependencies) => ({});
