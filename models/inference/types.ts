import type { Segment } from '../../media/opencv/edges.js';
import type { FoundField } from '../../media/opencv/field.js';
import type { Detection, Picture, Point, Quad, Size } from '../../schema/geometry.js';
import type { Crop, Reading } from '../../schema/sightings.js';
import type { PreprocessConfig } from '../../schema/stages/brands.js';
import type { EdgesConfig, FieldConfig } from '../../schema/stages/frames.js';
import type { VisionModel, VisionOptions } from '../vision/index.js';
import type { Thresholds } from '../yolo/decode.js';

export type CropConfig = Omit<PreprocessConfig, 'max_regions'>;

export interface CropSheet {
  sheet: Picture;
  crops: Crop[][];
}

/** `version` differs when the file at that path has changed. */
export interface ModelFile {
  path: string;
  version: string;
}

/** What stages ask of models and picture routines. This host and an inference server give the same answers. */
export interface Inference {
  /** Where a text model runs, for the job's log. */
  describe(model: 'textDetector' | 'textRecogniser'): Promise<string>;
  /** The picture's sides are multiples of `DETECTOR_STEP_PX`. */
  detectText(picture: Picture, minScore: number): Promise<Detection[]>;
  detectObjects(model: ModelFile, picture: Picture, thresholds: Thresholds): Promise<Detection[]>;
  /** The crop is `LINE_HEIGHT_PX` high. */
  readLine(crop: Picture): Promise<Reading>;
  cutOut(frame: Picture, display: Size, regions: Quad[][], config: CropConfig): Promise<CropSheet>;
  /** The picture is at most `FIELD_SIDE_PX` long. */
  findField(picture: Picture, config: FieldConfig): Promise<FoundField | undefined>;
  findBoardLines(grey: Picture, outline: Point[], config: EdgesConfig): Promise<Segment[]>;
  /** For a vision model that the user runs. */
  openVisionModel(options: VisionOptions): Promise<{ model: VisionModel } | { unavailable: string }>;
}
