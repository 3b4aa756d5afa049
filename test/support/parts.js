import { ensureParts } from '../../dist/cli/parts.js';
import { readSettings } from '../../dist/schema/settings.js';

/** The paths of ffmpeg, Temporal and the models. */
export const parts = await ensureParts(readSettings({ ...process.env, TEMPORAL_ADDRESS: '' }));
