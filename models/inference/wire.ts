import type { Segment } from '../../media/opencv/edges.js';
import type { FoundField } from '../../media/opencv/field.js';
import { decodePicture, encodePng } from '../../media/picture.js';
import { InputError, messageOf } from '../../schema/errors.js';
import type { PackedMask } from '../../schema/footage.js';
import type { Detection, Picture, Quad } from '../../schema/geometry.js';
import type { Crop, Reading } from '../../schema/sightings.js';
import type { Answer, Reply } from '../vision/index.js';

/** What each route of the inference server gives. */
export interface InferenceReplies {
  detect: { detections: Detection[] };
  ocr: { lines: (Reading & { box: Quad })[] };
  preprocess: { sheet: string; crops: Crop[][] };
  segment_field: { field: (Omit<FoundField, 'plain'> & { plain: PackedMask }) | null };
  detect_edges: { lines: Segment[] };
  vlm: { model: string; answer?: Answer; reply?: Reply } | { unavailable: string };
}

/** A picture travels as a PNG in base64, which loses nothing. */
export const packPicture = async (picture: Picture): Promise<string> => (await encodePng(picture)).toString('base64');

export const isJpeg = (bytes: Buffer): boolean => bytes.toString('hex', 0, 3) === 'ffd8ff';
const isPng = (bytes: Buffer) => bytes.toString('hex', 0, 4) === '89504e47';

/** Takes no other format: a drawing, for one, could refer to files. */
export async function unpackPicture(base64: string, channels: 1 | 3 = 3): Promise<Picture> {
  const bytes = Buffer.from(base64, 'base64');
  if (!isPng(bytes) && !isJpeg(bytes)) throw new InputError('image: must be a PNG or a JPEG');
  return decodePicture(bytes, channels).catch((error: unknown) => {
    throw new InputError(`image: can't be read (${messageOf(error).split('\n')[0]})`);
  });
}
