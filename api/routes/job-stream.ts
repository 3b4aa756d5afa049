import { once } from 'node:events';
import type { Response } from 'express';
import { parseInput } from '../../schema/errors.js';
import { isFinished, type JobEvent } from '../../schema/job.js';
import { JobParams, StreamHeaders, StreamQuery } from '../../schema/requests/job.js';
import { storedState } from '../live-jobs.js';
import { route } from '../route.js';

const KEEP_ALIVE_MS = 15_000;
/** A listener that reads nothing for this long is dropped. Until then it holds one batch of events. */
const STALL_MS = 60_000;

const frame = ({ id, type, data }: JobEvent) => `id: ${id}\nevent: ${type}\ndata: ${JSON.stringify(data)}\n\n`;

async function send(response: Response, text: string, signal: AbortSignal): Promise<void> {
  if (response.write(text)) return;
  const stalled = setTimeout(() => response.destroy(), STALL_MS);
  await once(response, 'drain', { signal }).catch(() => undefined);
  clearTimeout(stalled);
}

export const streamRoute = route({
  method: 'get',
  path: '/detect/stream/{job_id}',
  summary: "A job's events as SSE, ending with job_complete. 204 says that the listener has had them all",
  params: JobParams,
  query: StreamQuery,
  headers: StreamHeaders,
  gives: ['text/event-stream'],
  errors: [204],
  async handle({ params, query, request, response }, { db, live }) {
    const headers = parseInput(StreamHeaders, { 'Last-Event-ID': request.get('last-event-id') }, '');
    const afterId = Number(headers['Last-Event-ID'] || query.after);
    const stop = new AbortController();
    response.on('close', () => stop.abort());
    const job = await live.stored(params.job_id);
    // Only another status than 200 keeps an EventSource from coming back for ever.
    if (isFinished(job.status) && afterId >= (await db.jobEvents.close(job.id, storedState(job))))
      return void response.status(204).end();
    response.writeHead(200, {
      'Content-Type': 'text/event-stream',
      'Cache-Control': 'no-store, no-transform',
      'X-Accel-Buffering': 'no',
    });
    if (request.method === 'HEAD') return void response.end();
    response.flushHeaders();
    const keepAlive = setInterval(
      () => response.writableNeedDrain || response.write(': keep-alive\n\n'),
      KEEP_ALIVE_MS,
    );
    try {
      for await (const events of live.events(job, afterId, stop))
        await send(response, events.map(frame).join(''), stop.signal);
    } finally {
      clearInterval(keepAlive);
    }
    response.end();
  },
});
