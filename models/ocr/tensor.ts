import type { Picture } from '../../schema/geometry.js';
import type { Floats } from '../onnx.js';

/** PP-OCR's input: planes of blue, green and red from -1 to 1, padded with 0 on the right and below. */
export function toPlanes({ data, width, height }: Picture, paddedWidth = width, paddedHeight = height): Floats {
  const plane = paddedWidth * paddedHeight;
  const floats = new Float32Array(3 * plane);
  for (let y = 0, from = 0; y < height; y++) {
    for (let to = y * paddedWidth, end = to + width; to < end; to++, from += 3) {
      floats[to] = data[from + 2] / 127.5 - 1;
      floats[plane + to] = data[from + 1] / 127.5 - 1;
      floats[2 * plane + to] = data[from] / 127.5 - 1;
    }
  }
  return { data: floats, dims: [1, 3, paddedHeight, paddedWidth] };
}
