import pLimit from 'p-limit';
import { z } from 'zod';
import { findChunk } from '../../../media/chunks.js';
import { pieceOfAsset, registerAsset, timelineOf } from '../../../media/ingest.js';
import { InputError } from '../../../schema/errors.js';
import { durationOf, type Piece, type Timeline } from '../../../schema/media.js';
import { TimelineParams, TimelineReply, TimelineRequest } from '../../../schema/requests/media.js';
import { found, type Gateway, HttpError, Page, route } from '../../route.js';
import { ingestOf } from './assets.js';
import { mediaUrl } from './files.js';

const timelineReply = (timeline: Timeline & { created_at: Date }, { settings }: Gateway) => ({
  ...timeline,
  duration: durationOf(timeline),
  chunks: timeline.pieces.map(({ key }) => key),
  pieces: timeline.pieces.map((piece) => ({ ...piece, url: mediaUrl(settings, piece.root, piece.key) })),
  created_at: timeline.created_at.toISOString(),
});

/** A file of `MEDIA_IN` that no scan has seen, or that has changed since, is registered on the way. */
async function pieceOf(gateway: Gateway, key: string): Promise<Piece> {
  try {
    const chunk = await findChunk(gateway.stores.out, key);
    return chunk?.piece ?? pieceOfAsset((await registerAsset(ingestOf(gateway), key)).asset);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`chunks: ${JSON.stringify(key)}: ${error.message}`) : error;
  }
}

const timelineNamed = async (id: string, gateway: Gateway) =>
  timelineReply(found(await gateway.db.timelines.find(id), 'such timeline'), gateway);

export const timelineRoutes = [
  route({
    method: 'post',
    path: '/detect/timeline',
    summary: 'Join chunks or whole assets on one clock',
    body: TimelineRequest,
    status: 201,
    reply: TimelineReply,
    async handle({ body: { name, chunks } }, gateway) {
      const limit = pLimit(4);
      const pieces = new Map([...new Set(chunks)].map((key) => [key, limit(() => pieceOf(gateway, key))]));
      const parts = await Promise.all(chunks.map((key) => pieces.get(key)!)).finally(() => limit.clearQueue());
      const timeline = timelineOf(name ?? chunks[0].split('/').at(-1)!, parts);
      await gateway.db.timelines.save(timeline);
      return timelineNamed(timeline.id, gateway);
    },
  }),
  route({
    method: 'get',
    path: '/detect/timeline',
    summary: 'List the timelines, the newest first',
    query: Page,
    reply: z.array(TimelineReply),
    handle: async ({ query }, gateway) =>
      (await gateway.db.timelines.list(query)).map((timeline) => timelineReply(timeline, gateway)),
  }),
  route({
    method: 'get',
    path: '/detect/timeline/{id}',
    summary: 'One timeline',
    params: TimelineParams,
    reply: TimelineReply,
    handle: ({ params }, gateway) => timelineNamed(params.id, gateway),
  }),
  route({
    method: 'delete',
    path: '/detect/timeline/{id}/cache',
    summary: "Drop a timeline's frames and stage results",
    params: TimelineParams,
    reply: z.object({ id: z.string() }),
    errors: [409],
    async handle({ params }, { db, stores }) {
      const { id } = found(await db.timelines.find(params.id), 'such timeline');
      for (const status of ['pending', 'running', 'paused'] as const) {
        const [job] = await db.jobs.list({ timeline_id: id, status }, { limit: 1, offset: 0 });
        if (job) throw new HttpError(409, 'timeline_in_use', `Job ${job.id} is ${status} on this timeline.`);
      }
      await stores.out.removeFolder(`cache/${id}`);
      return { id };
    },
  }),
];
