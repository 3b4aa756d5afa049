import { drawQuad } from '../../media/annotate.js';
import type { Mask } from '../../media/masks.js';
import type { Segment } from '../../media/opencv/edges.js';
import { loadOpenCv } from '../../media/opencv/load.js';
import { withMats } from '../../media/opencv/mats.js';
import type { Floats } from '../../models/onnx.js';
import type { Picture, Point, Quad, Size } from '../../schema/geometry.js';

export const maskPicture = ({ width, height, data }: Mask): Picture => ({
  width,
  height,
  channels: 1,
  data: data.map((cell) => (cell ? 255 : 0)),
});

/** The text detector's output, with certainty as white. */
export function probabilityPicture({ data, dims }: Floats): Picture {
  const [height, width] = dims.slice(-2);
  return { width, height, channels: 1, data: Uint8Array.from(data, (probability) => Math.round(probability * 255)) };
}

/** White outlines on black. */
export function outlinePicture({ width, height }: Size, boxes: readonly Quad[]): Picture {
  const picture: Picture = { width, height, channels: 3, data: new Uint8Array(width * height * 3) };
  for (const box of boxes) drawQuad(picture, box, [255, 255, 255], 2);
  return picture;
}

export const linePicture = (size: Size, lines: readonly Segment[]): Picture =>
  outlinePicture(
    size,
    lines.map(([from, to]) => [from, to, to, from]),
  );

export const polygonPicture = (size: Size, points: readonly Point[]): Picture =>
  linePicture(
    size,
    points.map((point, index) => [point, points[(index + 1) % points.length]]),
  );

/** The edges among which `findBoardLines` looks for straight ones. */
export async function edgePicture(grey: Picture, threshold: number): Promise<Picture> {
  const { cv } = await loadOpenCv();
  return withMats((own) => {
    const edges = own(new cv.Mat(grey.height, grey.width, cv.CV_8UC1));
    edges.data.set(grey.data);
    cv.blur(edges, edges, new cv.Size(7, 1));
    cv.Canny(edges, edges, threshold / 2, threshold);
    return { ...grey, data: edges.data.slice() };
  });
}
