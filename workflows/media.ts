export { chunk } from './chunk.js';
export { transcode } from './transcode.js';
