import type { LogoPicture } from '../../../media/logo-picture.js';
import type { Rect, Size } from '../../../schema/geometry.js';
import { offBoardOf } from './board.js';
import { outlineInCrop, outlineOnMargin } from './outline.js';
import { blur, newPlane, resize, sample, type Plane } from './plane.js';
import { lumaOf, rednessOf } from './pyramid.js';

/** A logo in grey, cut out of its example. */
export interface Mark {
  /** The logo on a margin of plain ground. */
  plane: Plane;
  /** 1 where the example shows what belongs there, 0 past its border and on clutter. */
  known: Plane;
  /** The logo within those planes. */
  box: Rect;
  /** The sides of the box in a pose's units, in which its area is 1. */
  extent: Size;
  /** The ground's grey level. */
  ground: number;
}

const MIN_CONTRAST = 6;
const MIN_SIDE_PX = 6;
const MAX_AREA_PX = 160 ** 2;
const MARGIN_PX = 3;

function toneOf({ width, height, data }: LogoPicture, tone: typeof lumaOf, ground: number): Plane {
  const plane = newPlane(width, height);
  const behind = tone(ground, ground, ground);
  for (let i = 0; i < width * height; i++) {
    plane.data[i] = behind + ((tone(data[4 * i], data[4 * i + 1], data[4 * i + 2]) - behind) * data[4 * i + 3]) / 255;
  }
  return plane;
}

function slopesOf({ width, data }: Plane): Float32Array {
  const slopes = new Float32Array(data.length);
  for (let at = 0; at < data.length - width; at++) {
    if ((at + 1) % width) slopes[at] = Math.abs(data[at + 1] - data[at]) + Math.abs(data[at + width] - data[at]);
  }
  return slopes;
}

function energyOf(plane: Plane): number {
  return slopesOf(blur(plane)).reduce((sum, slope) => sum + slope * slope, 0);
}

/** Brightness, unless the logo differs from its ground in little but colour. */
function greyOf(picture: LogoPicture, ground: number): Plane {
  const [luma, redness] = [toneOf(picture, lumaOf, ground), toneOf(picture, rednessOf, ground)];
  return energyOf(redness) > 2 * energyOf(luma) ? redness : luma;
}

/** Whether the two are one shape, if perhaps in negative or in other shades. */
function isSameShape(one: Plane, other: Plane): boolean {
  const step = (data: Float32Array, at: number, by: number) => Math.tanh((data[at + by] - data[at]) / 20);
  let [product, first, second] = [0, 0, 0];
  for (let at = 0; at < one.data.length - one.width; at++) {
    if (one.data[at] === one.data[at + one.width] && other.data[at] === other.data[at + one.width]) continue;
    const [a, b] = [step(one.data, at, one.width), step(other.data, at, one.width)];
    product += a * b;
    first += a * a;
    second += b * b;
  }
  return Math.abs(product) > 0.9 * Math.sqrt(first * second);
}

/** Transparent artwork is shown on white and on black, but not on a ground into which a part of it vanishes. */
function greysOf(picture: LogoPicture): Plane[] {
  const { width, height, data } = picture;
  const alpha = newPlane(width, height);
  for (let i = 0; i < width * height; i++) alpha.data[i] = data[4 * i + 3];
  const rim = slopesOf(alpha);
  const greys = [255, 0].map((ground) => greyOf(picture, ground));
  const whole = greys.filter((grey) => {
    const slopes = slopesOf(grey);
    return rim.reduce((lead, slope, at) => lead + (slopes[at] > 0.12 * slope ? slope : -9 * slope), 0) >= 0;
  });
  if (whole.length === 0) return [greyOf(picture, 128), alpha];
  return whole.length === 2 && isSameShape(whole[0], whole[1]) ? [whole[0]] : whole;
}

/** The box around the ink once each column is moved up by `slope` × x. */
function inkBox(ink: Uint8Array, width: number, slope: number): Rect {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 0; at < ink.length; at++) {
    if (!ink[at] || (ink[at - width] && ink[at + width])) continue;
    const x = at % width;
    const y = Math.round((at - x) / width - slope * x);
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + 1);
    bottom = Math.max(bottom, y + 1);
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}

/** The slope of the board on which a crop shows its logo, where levelling it makes the logo's box much lower. */
function slopeOf(ink: Uint8Array, width: number): number {
  let [best, lowest] = [0, 0.85 * inkBox(ink, width, 0).height];
  for (let slope = -1; slope <= 1; slope += 1 / 32) {
    const { height } = inkBox(ink, width, slope);
    if (height < lowest) [best, lowest] = [slope, height];
  }
  return best;
}

function cutOut(grey: Plane, crop?: LogoPicture): Mark | undefined {
  if (Math.min(grey.width, grey.height) < MIN_SIDE_PX) return undefined;
  const smooth = blur(grey, 3);
  const darkest = smooth.data.reduce((least, value) => Math.min(least, value));
  if (smooth.data.every((value) => value < darkest + MIN_CONTRAST)) return undefined;
  const onMargin = outlineOnMargin(smooth);
  const offBoard = crop && !onMargin ? offBoardOf(crop) : newPlane(grey.width, grey.height);
  const { ink, ground, clutter } = onMargin ?? outlineInCrop(smooth, offBoard);
  const slope = crop && !onMargin ? slopeOf(ink, grey.width) : 0;
  const box = inkBox(ink, grey.width, slope);
  if (Math.min(box.width, box.height) < MIN_SIDE_PX) return undefined;
  const shrink = Math.max(1, Math.sqrt((box.width * box.height) / MAX_AREA_PX));
  const margin = Math.round(MARGIN_PX * shrink + 0.15 * Math.min(box.width, box.height));
  const plane = newPlane(box.width + 2 * margin, box.height + 2 * margin);
  const known = newPlane(plane.width, plane.height);
  const nearClutter = blur(clutter);
  for (let y = 0, to = 0; y < plane.height; y++) {
    for (let x = 0; x < plane.width; x++, to++) {
      const column = box.x - margin + x + 0.5;
      const row = box.y - margin + y + 0.5 + slope * column;
      const isInside = column > 0 && row > 0 && column < grey.width && row < grey.height;
      const isKnown = isInside && sample(nearClutter, column, row) < 0.1;
      known.data[to] = +isKnown;
      plane.data[to] = isKnown ? sample(grey, column, row) : ground;
    }
  }
  const size = { width: Math.round(plane.width / shrink), height: Math.round(plane.height / shrink) };
  const [sx, sy] = [size.width / plane.width, size.height / plane.height];
  const width = Math.sqrt(box.width / box.height);
  return {
    plane: resize(plane, size),
    known: resize(known, size),
    box: { x: margin * sx, y: margin * sy, width: box.width * sx, height: box.height * sy },
    extent: { width, height: 1 / width },
    ground,
  };
}

/** The one or two ways in which an example's logo may look; none if the example is blank. */
export function marksOf(picture: LogoPicture): Mark[] {
  const isOpaque = picture.data.every((value, i) => i % 4 < 3 || value > 250);
  const marks = isOpaque ? [cutOut(greyOf(picture, 255), picture)] : greysOf(picture).map((grey) => cutOut(grey));
  return marks.filter((mark) => mark !== undefined);
}
