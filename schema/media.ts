import { z } from 'zod';

export const MAX_DURATION_SECONDS = 24 * 3600;
export const MAX_SIDE_PX = 8192;

/** What a source file holds. Sizes are as displayed: upright, with square pixels. */
export const Probe = z.object({
  kind: z.enum(['video', 'picture', 'audio']),
  format: z.string(),
  width: z.int(),
  height: z.int(),
  /** 0 for a picture. */
  duration: z.number(),
  /** The file's own timestamp of its first frame, in seconds. */
  origin: z.number(),
  /** The usual time from one frame to the next. */
  frame_seconds: z.number(),
  /** How much later a change shows, at worst, without the frames that no other needs. Null if unknown or not worth it. */
  skip_lag: z.number().nullable(),
  interlaced: z.boolean(),
  hdr: z.boolean(),
  /** The timestamps start again part-way, as in recordings joined end to end. */
  clock_jumps: z.boolean(),
});
export type Probe = z.infer<typeof Probe>;

/** One source file on a timeline's clock. */
export const Piece = z.object({
  root: z.enum(['in', 'out']),
  key: z.string(),
  content_hash: z.string(),
  /** Changes when the stored file does, so that a replaced source is noticed. */
  stamp: z.string(),
  offset: z.number(),
  probe: Probe,
});
export type Piece = z.infer<typeof Piece>;

export const Timeline = z.object({ id: z.string(), name: z.string(), pieces: z.array(Piece).min(1) });
export type Timeline = z.infer<typeof Timeline>;

export function durationOf({ pieces }: Pick<Timeline, 'pieces'>): number {
  const last = pieces[pieces.length - 1];
  return last.offset + last.probe.duration;
}
