import { z } from 'zod';
import { DetectObjectsConfig, EscalateVlmConfig, PreprocessConfig } from './stages/brands.js';
import { EdgesConfig, FieldConfig } from './stages/frames.js';
import { Provider } from './vision.js';

export const MAX_REQUEST_BYTES = 128 * 1024 * 1024;
export const MAX_SIDE_PX = 16_384;

const Coordinate = z.number().min(-1e6).max(1e6);
const Point = z.tuple([Coordinate, Coordinate]);
const Quad = z.tuple([Point, Point, Point, Point]);
const Side = z.int().min(1).max(100_000);

/** A PNG or a JPEG, in base64. */
const image = z.string({ error: 'must be a PNG or JPEG in base64' }).min(1).max(MAX_REQUEST_BYTES);

/** The body of each route of the inference server. Coordinates are in pixels of `image`. */
export const INFERENCE_REQUESTS = {
  detect: z.strictObject({
    image,
    min_score: DetectObjectsConfig.shape.min_score,
    /** A larger picture is shrunk to this longer side before text is searched for. */
    side: z.int().min(32).max(MAX_SIDE_PX).default(1280),
    /** The SHA-256 of a YOLO model that the server was started with. It runs in place of the text detector. */
    model: z.hash('sha256').optional(),
    max_overlap: z.number().min(0).max(1).default(0.5),
  }),
  ocr: z.strictObject({
    image,
    /** The picture is one straightened line. Otherwise its lines are found first. */
    single_line: z.boolean().default(false),
  }),
  preprocess: PreprocessConfig.omit({ max_regions: true }).extend({
    image,
    /** For each region, the ways in which it may read. By default the picture is one region. */
    regions: z.array(z.array(Quad).min(1).max(2)).min(1).max(600).optional(),
    /** The size that `regions` refer to, where it is not the picture's. */
    display: z.strictObject({ width: Side, height: Side }).optional(),
  }),
  segment_field: FieldConfig.extend({ image }),
  detect_edges: EdgesConfig.extend({
    image,
    /** Of the field. By default the field is found first. */
    outline: z.array(Point).max(500).optional(),
  }),
  vlm: z.strictObject({
    /** Without it, the reply only names the model. */
    image: image.optional(),
    provider: Provider.extract(['ollama', 'openai_compatible']).default('ollama'),
    model: z.string().min(1).max(200).optional(),
    timeout_seconds: EscalateVlmConfig.shape.timeout_seconds,
    /** By default the model is asked which brand the picture shows. */
    question: z
      .strictObject({
        prompt: z.string().min(1).max(10_000),
        /** The JSON Schema of the answer, as JSON text. */
        schema: z.string().max(4000),
        max_output_tokens: z.int().min(1).max(8192),
      })
      .optional(),
  }),
};

export type InferenceRoute = keyof typeof INFERENCE_REQUESTS;
export type InferenceRequest<Route extends InferenceRoute> = z.output<(typeof INFERENCE_REQUESTS)[Route]>;
export type InferenceInput<Route extends InferenceRoute> = z.input<(typeof INFERENCE_REQUESTS)[Route]>;
