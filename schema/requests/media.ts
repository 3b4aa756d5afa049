import { z } from 'zod';
import { JobStatus } from '../job.js';
import { MAX_DURATION_SECONDS, Piece, Probe } from '../media.js';
import { PresetId } from '../presets.js';

export const MAX_UPLOAD_BYTES = 64 * 2 ** 30;
export const MAX_CHUNKS = 10_000;

const text = (max: number) =>
  z
    .string()
    .min(1)
    .max(max)
    .refine((value) => !/[\0\p{Cs}]/u.test(value), 'must hold no NUL and no lone surrogate');

const Seconds = z.number().min(0).max(MAX_DURATION_SECONDS);

export const MediaKey = text(1024);
export const TimelineParams = z.object({ id: z.string().regex(/^[0-9a-f]{24}$/) });

export const FileName = text(200).refine(
  (name) => !/^\.|[/\\\p{Cc}]|\.partial$/u.test(name) && new TextEncoder().encode(name).length <= 255,
  'must be a plain file name of at most 255 bytes',
);

export const AssetReply = z.object({
  id: z.uuid(),
  key: z.string(),
  url: z.string(),
  size_bytes: z.number(),
  content_hash: z.string(),
  probe: Probe,
  created_at: z.iso.datetime(),
});

export const ScannedFile = z.object({
  key: z.string(),
  status: z.enum(['registered', 'unchanged', 'failed']),
  id: z.uuid().optional(),
  reason: z.string().optional(),
});
export type ScannedFile = z.infer<typeof ScannedFile>;

/** `skipped` counts the unchanged files and the failed ones. */
export const ScanReply = z.object({
  found: z.int(),
  registered: z.int(),
  skipped: z.int(),
  failed: z.int(),
  files: z.array(ScannedFile),
});

export const ChunkRequest = z.object({
  source_asset_id: z.uuid(),
  chunk_duration: Seconds.min(0.1).default(10),
  num_workers: z.int().min(1).max(32).default(4),
});

export const TranscodeRequest = z.object({
  source_asset_id: z.uuid(),
  preset_id: PresetId.nullish(),
  trim_start: Seconds.nullish(),
  trim_end: Seconds.nullish(),
});

/** A job keeps its source as it was asked for, so that a file replaced meanwhile is noticed. */
export type ChunkOrder = z.infer<typeof ChunkRequest> & { source: Piece };
export type TranscodeOrder = {
  source_asset_id: string;
  preset_id: PresetId;
  trim_start: number;
  trim_end: number;
  source: Piece;
};

/** `id` and `job_id` are the same. `key` and `url` name the file that a transcode will write. */
export const MediaJobReply = z.object({
  job_id: z.uuid(),
  id: z.uuid(),
  key: z.string().optional(),
  url: z.string().optional(),
});

/** Times are on the clock of the source. */
export const Chunk = z.object({
  sequence: z.int(),
  key: z.string(),
  size: z.number(),
  start_time: z.number(),
  end_time: z.number(),
});
export type Chunk = z.infer<typeof Chunk>;

export interface ChunkResult {
  chunks: Chunk[];
}

export const SourceReply = z.object({
  job_id: z.uuid(),
  source_asset_id: z.uuid(),
  source_name: z.string(),
  status: JobStatus,
  chunk_duration: z.number(),
  chunk_count: z.int(),
  total_bytes: z.number(),
  created_at: z.iso.datetime(),
});

export const TimelineRequest = z.object({
  name: text(200).optional(),
  chunks: z.array(MediaKey).min(1).max(MAX_CHUNKS),
});

export const TimelineReply = z.object({
  id: z.string(),
  name: z.string(),
  duration: z.number(),
  chunks: z.array(z.string()),
  pieces: z.array(Piece.omit({ stamp: true }).extend({ url: z.string() })),
  created_at: z.iso.datetime(),
});
