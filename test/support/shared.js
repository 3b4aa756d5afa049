import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** The path of a real file or folder in the test media that lie beside the project. */
export const sharedMedia = (path = '') => fileURLToPath(new URL(`../../../shared/media/${path}`, import.meta.url));

/** Options for a test that needs those media: it is skipped, with the reason, where they are absent. */
export const needsShared = { skip: existsSync(sharedMedia()) ? false : '../shared/media is not here' };
