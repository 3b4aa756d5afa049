import { compose, frameOf, heightOf, lengthOf, pointIn } from '../../../media/quads.js';
import { warp } from '../../../media/warp.js';
import { COLUMN_PX, LINE_HEIGHT_PX } from '../../../models/ocr/recognise.js';
import type { Picture, Quad, Size } from '../../../schema/geometry.js';

export const MAX_CROP_WIDTH_PX = 2048;

/** The same line with upright ends. Lettering on a board seen from the side slopes, but its strokes stay upright. */
function withUprightEnds(box: Quad): Quad {
  const [[leftX, leftY], [rightX, rightY]] = [pointIn(box, 0, 0.5), pointIn(box, 1, 0.5)];
  const half = (heightOf(box) * Math.hypot(rightX - leftX, rightY - leftY)) / (rightX - leftX) / 2;
  return [
    [leftX, leftY - half],
    [rightX, rightY - half],
    [rightX, rightY + half],
    [leftX, leftY + half],
  ];
}

/** The ways in which a region may read, each as a box in reading order. Tall lettering may run up or down. */
export function waysToRead(box: Quad, thorough: boolean): Quad[] {
  const [a, b, c, d] = box;
  const aspect = lengthOf(box) / heightOf(box);
  if (aspect < 0.55)
    return [
      [b, c, d, a],
      [d, a, b, c],
    ];
  if (aspect < 1.05 && !thorough) return []; // One character, which names no one.
  const slope = Math.abs((b[1] - a[1]) / (b[0] - a[0]));
  if (Math.abs(d[0] - a[0]) < 0.5 || slope < 0.05) return [box];
  return thorough ? [withUprightEnds(box), box] : [withUprightEnds(box)];
}

/** The part of `frame` under a box in displayed pixels, straightened to `size`. */
export function straighten(frame: Picture, display: Size, box: Quad, size: Size): Picture {
  const toDisplay = compose([1 / size.width, 0, 0, 0, 1 / size.height, 0], frameOf(box));
  return warp(
    frame,
    compose(toDisplay, [frame.width / display.width, 0, 0, 0, frame.height / display.height, 0]),
    size,
  );
}

export function cropSize(box: Quad, stretch: number): Size {
  const aspect = lengthOf(box) / heightOf(box);
  // A short word is never squeezed: it has few columns to spare.
  const width = LINE_HEIGHT_PX * Math.max(aspect * stretch, Math.min(aspect, 2.5));
  return { width: Math.min(MAX_CROP_WIDTH_PX, Math.ceil(width / COLUMN_PX) * COLUMN_PX), height: LINE_HEIGHT_PX };
}

function brightnessOf({ data, width, height }: Picture): Uint8Array {
  const grey = new Uint8Array(width * height);
  for (let index = 0, at = 0; index < grey.length; index++, at += 3)
    grey[index] = (77 * data[at] + 150 * data[at + 1] + 29 * data[at + 2]) >> 8;
  return grey;
}

/** The values below which these two shares of the bytes lie. */
function quantiles(bytes: Uint8Array, low: number, high: number): [number, number] {
  const counts = new Uint32Array(256);
  for (let index = 0; index < bytes.length; index++) counts[bytes[index]]++;
  const at = (share: number) => {
    let value = 0;
    for (let seen = counts[0]; seen < share * bytes.length;) seen += counts[++value];
    return value;
  };
  return [at(low), at(high)];
}

/**
 * From 0 to 1, for a straightened crop: the geometric mean of its contrast and of how steep its edges are for that
 * contrast. Small lettering was enlarged, which makes it as soft here as it looks on screen.
 */
export function clarityOf(crop: Picture): number {
  const grey = brightnessOf(crop);
  const [dark, light] = quantiles(grey, 0.05, 0.95);
  const steps = new Uint8Array(grey.length);
  for (let index = 1; index < grey.length; index++)
    if (index % crop.width) steps[index] = Math.abs(grey[index] - grey[index - 1]);
  const sharpness = Math.min(1, quantiles(steps, 0.5, 0.98)[1] / (0.5 * Math.max(16, light - dark)));
  return Number(Math.sqrt(sharpness * Math.min(1, (light - dark) / 180)).toFixed(3));
}

/** Spreads a dull crop over the whole range, in place. The gain is capped, or noise would turn into strokes. */
export function evenContrast({ data }: Picture): void {
  const [dark, light] = quantiles(data, 0.01, 0.99);
  const gain = Math.min(3, 235 / Math.max(1, light - dark));
  if (gain < 1.1) return;
  const table = Uint8ClampedArray.from({ length: 256 }, (_, value) => 128 + (value - (dark + light) / 2) * gain);
  for (let index = 0; index < data.length; index++) data[index] = table[data[index]];
}
