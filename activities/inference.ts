import { findBoardLines } from '../media/opencv/edges.js';
import { findField } from '../media/opencv/field.js';
import { loadOpenCv } from '../media/opencv/load.js';
import type { Inference } from '../models/inference/types.js';
import { describeDevice, type Models } from '../models/models.js';
import { detectText } from '../models/ocr/detect.js';
import { recogniseLine } from '../models/ocr/recognise.js';
import { openVisionModel } from '../models/vision/index.js';
import { layOut } from './brands/search/sheet.js';
import type { Context } from './engine/stage.js';

/** Does the work in this process, which it blocks. */
export const localInference = (models: Models, signal: AbortSignal): Inference => ({
  describe: async (model) => describeDevice(await models[model]()),
  detectText: async (picture, minScore) => detectText(await models.textDetector(), picture, minScore, signal),
  detectObjects: async ({ path, version }, picture, thresholds) =>
    (await models.yolo(path, version)).detect(picture, thresholds, signal),
  readLine: async (crop) => recogniseLine(await models.textRecogniser(), crop, signal),
  cutOut: (frame, display, regions, config) => Promise.resolve(layOut(frame, display, regions, config)),
  findField: async (picture, config) => findField((await loadOpenCv()).cv, picture, config),
  findBoardLines: async (grey, outline, config) => findBoardLines((await loadOpenCv()).cv, grey, outline, config),
  openVisionModel: (options) => openVisionModel(options),
});

/** The inference server where INFERENCE_URL names one, and otherwise this process. */
export async function inferenceOf({
  settings,
  models,
  signal,
}: Pick<Context, 'settings' | 'models' | 'signal'>): Promise<Inference> {
  const local = localInference(models, signal);
  if (!settings.inferenceUrl) return local;
  const { remoteInference } = await import('../models/inference/remote.js');
  return remoteInference({ url: settings.inferenceUrl, token: settings.token }, local, signal);
}
