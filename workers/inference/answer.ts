import { localInference } from '../../activities/inference.js';
import type { Inference, ModelFile } from '../../models/inference/types.js';
import { type InferenceReplies, packPicture } from '../../models/inference/wire.js';
import type { Models } from '../../models/models.js';
import type { Picture } from '../../schema/geometry.js';
import type { InferenceRequest, InferenceRoute } from '../../schema/inference.js';
import { detectEdges, segmentField } from './field-routes.js';
import { detect, ocr, preprocess } from './text-routes.js';

export type PoolRoute = Exclude<InferenceRoute, 'vlm'>;

/** A validated request, on its way to a process of the pool. */
export interface Query<Route extends PoolRoute = PoolRoute> {
  route: Route;
  request: InferenceRequest<Route>;
  debug: boolean;
  yolo?: ModelFile;
}

type Draw = () => Picture | Promise<Picture>;

/** What a route works with. */
export interface Bench {
  models: Models;
  inference: Inference;
  signal: AbortSignal;
  yolo?: ModelFile;
  /** Offers an intermediate picture. It is drawn only for `/debug`. */
  show: (name: string, draw: Draw) => void;
}

export type Handler<Route extends PoolRoute> = (
  request: InferenceRequest<Route>,
  bench: Bench,
) => Promise<InferenceReplies[Route]>;

const HANDLERS: { [Route in PoolRoute]: Handler<Route> } = {
  detect,
  ocr,
  preprocess,
  segment_field: segmentField,
  detect_edges: detectEdges,
};

export async function answerQuery<Route extends PoolRoute>(
  models: Models,
  { route, request, debug, yolo }: Query<Route>,
  signal: AbortSignal,
): Promise<object> {
  const offered = new Map<string, Draw>();
  const show = (name: string, draw: Draw) => void offered.set(name, draw);
  const reply = await HANDLERS[route](request, {
    models,
    inference: localInference(models, signal),
    signal,
    yolo,
    show,
  });
  if (!debug) return reply;
  const masks: Record<string, string> = {};
  for (const [name, draw] of offered) masks[name] = await packPicture(await draw());
  return { ...reply, masks };
}
