import { z } from 'zod';
import { event } from './event.js';

const [Count, Amount, Text] = [z.int(), z.number(), z.string()];

/** Times are in seconds. */
export const CHUNK_EVENTS = [
  event('pipeline_start', { source: Text, chunk_duration: Amount, num_workers: Count, processor_type: Text }),
  event('pipeline_info', { file_size: Amount, source_duration: Amount, total_chunks: Count }),
  event('pipeline_progress', { elapsed: Amount, throughput_mbps: Amount }),
  event('chunk_queued', { sequence: Count, start_time: Amount, end_time: Amount, duration: Amount, queue_size: Count }),
  event('chunk_processing', { sequence: Count, worker_id: Text, state: Text, queue_size: Count }),
  event('chunk_done', { sequence: Count, processing_time: Amount, retries: Count, queue_size: Count }),
  event('chunk_retry', { sequence: Count, attempt: Count, backoff: Amount }),
  event('chunk_error', { sequence: Count, error: Text, retries: Count }),
  event('chunk_collected', { sequence: Count, buffered: Count, emitted: Count }),
  event('worker_status', { worker_id: Text, state: z.enum(['idle', 'processing', 'stopped']) }),
  event('pipeline_complete', {
    total_chunks: Count,
    processed: Count,
    failed: Count,
    elapsed: Amount,
    throughput_mbps: Amount,
  }),
  event('pipeline_error', { error: Text }),
] as const;
