import { unpackMask } from '../../media/masks.js';
import { hashFile } from '../../media/store.js';
import { InputError } from '../../schema/errors.js';
import { INFERENCE_REQUESTS, type InferenceInput, type InferenceRoute, MAX_SIDE_PX } from '../../schema/inference.js';
import type { Question, Reply } from '../vision/index.js';
import { callInference, type InferenceServer, UnknownModel } from './client.js';
import type { Inference } from './types.js';
import { type InferenceReplies, packPicture, unpackPicture } from './wire.js';

/** Sends the work to an inference server. A YOLO model of which that has no copy runs on `local`. */
export function remoteInference(server: InferenceServer, local: Inference, signal: AbortSignal): Inference {
  const call = <Route extends InferenceRoute>(route: Route, request: InferenceInput<Route>) =>
    callInference(server, route, request, signal) as Promise<InferenceReplies[Route]>;
  const hashes = new Map<string, string>();
  const unknown = new Set<string>();

  return {
    describe: () => Promise.resolve('running on the inference server'),

    async detectText(picture, min_score) {
      return (await call('detect', { image: await packPicture(picture), min_score, side: MAX_SIDE_PX })).detections;
    },

    async detectObjects(file, picture, thresholds) {
      if (unknown.has(file.path)) return local.detectObjects(file, picture, thresholds);
      const model =
        hashes.get(file.path) ??
        (await hashFile(file.path, signal).catch(() => {
          throw new InputError(`The detector ${file.path} can't be read.`);
        }));
      hashes.set(file.path, model);
      const request = {
        image: await packPicture(picture),
        model,
        min_score: thresholds.minScore,
        max_overlap: thresholds.maxOverlap,
      };
      try {
        return (await call('detect', request)).detections;
      } catch (error) {
        if (!(error instanceof UnknownModel)) throw error;
        unknown.add(file.path);
        return local.detectObjects(file, picture, thresholds);
      }
    },

    async readLine(crop) {
      const [{ text, confidence, glyphs }] = (await call('ocr', { image: await packPicture(crop), single_line: true }))
        .lines;
      return { text, confidence, glyphs };
    },

    async cutOut(frame, display, regions, { stretch, even_contrast }) {
      const { sheet, crops } = await call('preprocess', {
        image: await packPicture(frame),
        display,
        regions,
        stretch,
        even_contrast,
      });
      return { sheet: await unpackPicture(sheet), crops };
    },

    async findField(picture, config) {
      const { field } = await call('segment_field', { ...config, image: await packPicture(picture) });
      return field ? { ...field, plain: unpackMask(field.plain) } : undefined;
    },

    async findBoardLines(grey, outline, config) {
      return (await call('detect_edges', { ...config, image: await packPicture(grey), outline })).lines;
    },

    async openVisionModel({ provider, model, timeoutSeconds }) {
      const options = INFERENCE_REQUESTS.vlm.parse({ provider, model, timeout_seconds: timeoutSeconds });
      const opened = await call('vlm', options);
      if ('unavailable' in opened) return opened;
      const ask = async ({ jpeg, prompt, schema, maxOutputTokens }: Question): Promise<Reply> => {
        const question = { prompt, schema: JSON.stringify(schema), max_output_tokens: maxOutputTokens };
        const asked = await call('vlm', { ...options, image: Buffer.from(jpeg).toString('base64'), question });
        if ('unavailable' in asked)
          return { kind: 'unavailable', reason: asked.unavailable, inputTokens: 0, outputTokens: 0 };
        return asked.reply as Reply;
      };
      return { model: { provider, name: opened.model, ask } };
    },
  };
}
