import { rimOf, takeBlobs } from '../../media/masks.js';
import type { Detection, Picture, Point, Quad } from '../../schema/geometry.js';
import type { Session } from '../onnx.js';
import { type Levels, toPlanes } from './tensor.js';

/** The sides of the detector's input are multiples of this. */
export const DETECTOR_STEP_PX = 32;

/** As in training. The flatter 0.5 that some runtimes use loses blurred boards. */
const LEVELS: Levels = { mean: [0.485, 0.456, 0.406], deviation: [0.229, 0.224, 0.225] };
const PIXEL_THRESHOLD = 0.25;
/** The model marks the core of a line. The line itself is wider on each side by area × this ÷ perimeter. */
const GROWTH = 1.5;

interface Extent {
  angle: number;
  along: [number, number];
  across: [number, number];
}

function extentAt(points: readonly Point[], angle: number): Extent {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const [x, y] of points) {
    const along = x * cos + y * sin;
    const across = y * cos - x * sin;
    if (along < left) left = along;
    if (along > right) right = along;
    if (across < top) top = across;
    if (across > bottom) bottom = across;
  }
  return { angle, along: [left, right], across: [top, bottom] };
}

const span = ([low, high]: [number, number]) => high - low;

/** The smallest rectangle round the points, turned by at most 45 degrees. */
function tightestExtent(points: readonly Point[]): Extent {
  const area = ({ along, across }: Extent) => span(along) * span(across);
  let best = extentAt(points, 0);
  for (const [reach, step] of [
    [45, 3],
    [2.5, 0.25],
  ]) {
    const centre = best.angle;
    for (let degrees = -reach; degrees <= reach; degrees += step) {
      const extent = extentAt(points, centre + (degrees * Math.PI) / 180);
      if (area(extent) < area(best)) best = extent;
    }
  }
  return best;
}

/** Turns the detector's map of probabilities into boxes round the lines. */
export function linesOf(map: Float32Array, width: number, height: number, minScore: number): Detection[] {
  const data = new Uint8Array(width * height);
  for (let index = 0; index < data.length; index++) if (map[index] > PIXEL_THRESHOLD) data[index] = 1;
  const lines: Detection[] = [];
  takeBlobs({ data, width, height }, (cells) => {
    const score = cells.reduce((sum, cell) => sum + map[cell], 0) / cells.length;
    if (cells.length < 12 || score < minScore) return;
    const { angle, along, across } = tightestExtent(rimOf(cells, width));
    if (Math.min(span(along), span(across)) < 3) return;
    const grow = (span(along) * span(across) * GROWTH) / (2 * (span(along) + span(across)));
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const corner = (u: number, v: number): Point => [u * cos - v * sin, u * sin + v * cos];
    const [left, right, top, bottom] = [along[0] - grow, along[1] + grow, across[0] - grow, across[1] + grow];
    const box: Quad = [corner(left, top), corner(right, top), corner(right, bottom), corner(left, bottom)];
    lines.push({ box, score });
  });
  return lines;
}

/** Finds lines of text in a picture whose sides are multiples of `DETECTOR_STEP_PX`. */
export async function detectText(
  session: Session,
  picture: Picture,
  minScore: number,
  signal?: AbortSignal,
): Promise<Detection[]> {
  const { data } = await session.run(toPlanes(picture, LEVELS), signal);
  return linesOf(data, picture.width, picture.height, minScore);
}
