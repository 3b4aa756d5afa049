import { promisify } from 'node:util';
import express, { type Request, type Response, Router } from 'express';
import pLimit from 'p-limit';
import { parseJson } from '../../models/vision/text.js';
import { parseInput } from '../../schema/errors.js';
import { INFERENCE_REQUESTS, type InferenceRoute, MAX_REQUEST_BYTES } from '../../schema/inference.js';
import { Refusal } from '../http.js';
import { inferenceSeconds } from '../metrics.js';
import type { Pool } from '../pool.js';
import type { PoolRoute } from './answer.js';
import { vlmRoute } from './vlm-route.js';

const MAX_WAITING = 1024;
const VLM_CALLS = 8;

const readBody = promisify(express.raw({ type: () => true, limit: MAX_REQUEST_BYTES, inflate: false }));

/** The body is JSON; or it is the picture itself, and the other fields are in the query. */
async function fieldsOf(request: Request, response: Response): Promise<unknown> {
  await readBody(request, response);
  const body = (request.body as Buffer | undefined) ?? Buffer.alloc(0);
  if (request.is('json') || body.toString('latin1', 0, 1) === '{') {
    const fields = parseJson(body.toString());
    if (fields === undefined) throw new Refusal(400, 'invalid_request', 'The body is not JSON.');
    return fields;
  }
  const query = Object.entries(request.query).map(([name, value]) => [
    name,
    (typeof value === 'string' && name !== 'model' ? parseJson(value) : undefined) ?? value,
  ]);
  return { ...Object.fromEntries(query), ...(body.length > 0 && { image: body.toString('base64') }) };
}

/** `yoloPaths` holds the YOLO models that callers may name, by SHA-256. */
export function inferenceRoutes(pool: Pool, cores: number, yoloPaths: ReadonlyMap<string, string>): Router {
  const vlm = vlmRoute();
  // A request that waits here has not been read yet, which bounds the memory.
  const [poolTurns, vlmTurns] = [pLimit(2 * cores + 2), pLimit(VLM_CALLS)];

  function yoloFile(version: string) {
    const path = yoloPaths.get(version);
    if (!path)
      throw new Refusal(404, 'unknown_model', 'The server has no model with this SHA-256: start it with --yolo.');
    return { path, version };
  }

  function inPool(route: PoolRoute, fields: unknown, debug: boolean, signal: AbortSignal) {
    const request = parseInput(INFERENCE_REQUESTS[route], fields, '');
    const yolo = 'model' in request && request.model ? yoloFile(request.model) : undefined;
    return pool.infer({ route, request, debug, yolo }, signal);
  }

  const handler = (route: InferenceRoute, debug: boolean) => async (request: Request, response: Response) => {
    const [gone, stopTimer] = [new AbortController(), inferenceSeconds.startTimer({ route })];
    response.once('close', () => {
      gone.abort();
      stopTimer({ status: response.writableFinished ? response.statusCode : 'abandoned' });
    });
    const turns = route === 'vlm' ? vlmTurns : poolTurns;
    if (turns.pendingCount >= MAX_WAITING) throw new Refusal(503, 'busy', 'Too many requests are waiting.');
    const reply = await turns(async () => {
      gone.signal.throwIfAborted();
      const fields = await fieldsOf(request, response);
      return route === 'vlm'
        ? vlm(parseInput(INFERENCE_REQUESTS.vlm, fields, ''), debug, gone.signal)
        : inPool(route, fields, debug, gone.signal);
    });
    response.json(reply);
  };

  const router = Router();
  for (const route of Object.keys(INFERENCE_REQUESTS) as InferenceRoute[]) {
    router.post(`/${route}`, handler(route, false)).post(`/${route}/debug`, handler(route, true));
  }
  return router;
}
