import type { Picture } from '../../schema/geometry.js';
import type { Floats } from '../onnx.js';

/** The mean and the deviation that a model expects of blue, green and red, on a scale of 0 to 1. */
export type Levels = Record<'mean' | 'deviation', [number, number, number]>;

/** PP-OCR's input: planes of blue, green and red, padded with 0 on the right. */
export function toPlanes({ data, width, height }: Picture, { mean, deviation }: Levels, paddedWidth = width): Floats {
  const floats = new Float32Array(3 * paddedWidth * height);
  for (let plane = 0; plane < 3; plane++) {
    const [gain, offset] = [1 / 255 / deviation[plane], mean[plane] / deviation[plane]];
    for (let y = 0, from = 2 - plane; y < height; y++) {
      for (let to = (plane * height + y) * paddedWidth, end = to + width; to < end; to++, from += 3)
        floats[to] = data[from] * gain - offset;
    }
  }
  return { data: floats, dims: [1, 3, height, paddedWidth] };
}
