import { z } from 'zod';

const Size = z.object({ width: z.int(), height: z.int() });

/** The output of a split stage: its results lie in the object store, one object per block. */
export const BlocksOutput = z.object({ blocks: z.int() });
export type BlocksOutput = z.infer<typeof BlocksOutput>;

export const ExtractFramesConfig = z.strictObject({
  fps: z.number().min(0.25).max(10).default(2).describe('Full-size frames kept per second. Only these can be read.'),
  motion_steps: z
    .int()
    .min(1)
    .max(12)
    .default(3)
    .describe('Small grey frames per full-size one. They time each exposure.'),
  max_side: z.int().min(320).max(4096).default(1920).describe('The longer side of a full-size video frame, in pixels.'),
  jpeg_quality: z.int().min(2).max(15).default(3).describe("ffmpeg's JPEG scale for full-size frames; lower is finer."),
  skip_b_frames: z
    .enum(['auto', 'always', 'never'])
    .default('auto')
    .describe(
      'Leave out frames that no other frame needs. `auto` does so in HD video where no two that are left lie over 0.13 s apart.',
    ),
});
export type ExtractFramesConfig = z.infer<typeof ExtractFramesConfig>;

/** Sample `n` is the picture that was on screen at `n / rate` seconds. Every `steps`th one is also kept at full size. */
export const Sampling = BlocksOutput.extend({
  still: z.boolean(),
  duration: z.number(),
  rate: z.number(),
  steps: z.int(),
  samples: z.int(),
  display: Size,
  full: Size,
  small: Size,
});
export type Sampling = z.infer<typeof Sampling>;

export const FilterScenesConfig = z.strictObject({
  look_seconds: z.number().min(0.1).max(4).default(1).describe('New picture is searched at least this often.'),
  whole_seconds: z
    .number()
    .min(0.1)
    .max(4)
    .default(2)
    .describe('While the camera moves, the whole frame is searched this often.'),
  cut_likeness: z
    .number()
    .min(0)
    .max(1)
    .default(0.3)
    .describe('Two samples with less than this in common have a cut between them.'),
});
export type FilterScenesConfig = z.infer<typeof FilterScenesConfig>;

export const FieldConfig = z.strictObject({
  surface: z.enum(['any', 'grass']).default('any').describe('`any` takes the colour that fills the lower picture.'),
  tolerance: z
    .number()
    .min(0.2)
    .max(3)
    .default(1)
    .describe('How far a pixel may stray from the colour of the surface.'),
  min_coverage: z.number().min(0).max(1).default(0.25).describe('A surface that covers less of the frame is no field.'),
});
export type FieldConfig = z.infer<typeof FieldConfig>;

export const EdgesConfig = z.strictObject({
  min_length: z
    .number()
    .min(0.02)
    .max(1)
    .default(0.12)
    .describe("The shortest board line, as a share of the frame's width."),
  band_height: z
    .number()
    .min(0.02)
    .max(0.5)
    .default(0.13)
    .describe("The band above a board line, as a share of the frame's height."),
  canny_threshold: z.number().min(10).max(500).default(120).describe('The contrast that makes an edge.'),
});
export type EdgesConfig = z.infer<typeof EdgesConfig>;
