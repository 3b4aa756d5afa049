import { z } from 'zod';
import { encodeJpeg } from '../../media/picture.js';
import { type InferenceReplies, isJpeg, packPicture, unpackPicture } from '../../models/inference/wire.js';
import { askBrand, openVisionModel, type Reply, type VisionModel } from '../../models/vision/index.js';
import { parseJson } from '../../models/vision/text.js';
import { parseInput } from '../../schema/errors.js';
import type { InferenceRequest } from '../../schema/inference.js';

const JsonObject = z.record(z.string(), z.unknown(), 'must be a JSON object, as text');

/** Only waits for another server, so it takes no process of the pool. That server's address is this host's setting. */
export function vlmRoute() {
  let last: { key: string; model: VisionModel } | undefined;

  /** A request without a picture is a health check, so it always asks the model's server. */
  async function open({ provider, model, timeout_seconds, image }: InferenceRequest<'vlm'>) {
    const key = JSON.stringify([provider, model, timeout_seconds]);
    if (image && last?.key === key) return last;
    const opened = await openVisionModel({ provider, model, timeoutSeconds: timeout_seconds });
    if ('model' in opened) last = { key, ...opened };
    return opened;
  }

  return async (
    request: InferenceRequest<'vlm'>,
    debug: boolean,
    signal: AbortSignal,
  ): Promise<InferenceReplies['vlm']> => {
    const { image, question } = request;
    const schema = question && parseInput(JsonObject, parseJson(question.schema), 'question.schema');
    const picture = image && (await unpackPicture(image));
    const opened = await open(request);
    if ('unavailable' in opened) return opened;
    const { model } = opened;
    if (!image || !picture) return { model: model.name };

    const bytes = Buffer.from(image, 'base64');
    const jpeg = isJpeg(bytes) ? bytes : await encodeJpeg(picture, 88);
    const named = { model: model.name, ...(debug && { masks: { input: await packPicture(picture) } }) };
    if (question && schema) {
      return {
        ...named,
        reply: await model.ask(
          { jpeg, prompt: question.prompt, schema, maxOutputTokens: question.max_output_tokens },
          signal,
        ),
      };
    }
    let reply: Reply | undefined;
    const answer = await askBrand({ ...model, ask: async (asked) => (reply = await model.ask(asked, signal)) }, jpeg);
    return { ...named, answer, ...(debug && { reply }) };
  };
}
