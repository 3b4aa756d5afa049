export { type Answer, askBrand, PROMPT_VERSION } from './brand.js';
export { openVisionModel, type VisionOptions } from './model.js';
export type { Failure, Question, Reply, Usage, VisionModel } from './types.js';
