import { z } from 'zod';

export const PresetId = z.enum(['source', '1080p', '720p', '360p', 'm4a', 'wav']);
export type PresetId = z.infer<typeof PresetId>;

export const Preset = z.object({
  id: PresetId,
  description: z.string(),
  container: z.enum(['mp4', 'm4a', 'wav']),
  /** H.264. `max_side` bounds the shorter side, and nothing is scaled up. Null keeps only the sound. */
  video: z.object({ max_side: z.int().nullable(), crf: z.int() }).nullable(),
});
export type Preset = z.infer<typeof Preset>;

const video = (id: PresetId, description: string, max_side: number | null, crf: number): Preset => ({
  id,
  description,
  container: 'mp4',
  video: { max_side, crf },
});

export const PRESETS: Record<PresetId, Preset> = {
  source: video('source', 'H.264 and AAC at the size of the source, for a trim that is exact to the frame.', null, 18),
  '1080p': video('1080p', 'H.264 and AAC, up to 1080p.', 1080, 21),
  '720p': video('720p', 'H.264 and AAC, up to 720p.', 720, 23),
  '360p': video('360p', 'H.264 and AAC, up to 360p, for previews.', 360, 28),
  m4a: { id: 'm4a', description: 'Only the sound, as AAC.', container: 'm4a', video: null },
  wav: {
    id: 'wav',
    description: 'Only the sound, as 16 kHz mono PCM for speech models.',
    container: 'wav',
    video: null,
  },
};
