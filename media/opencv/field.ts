import type { Picture, Point, Rect } from '../../schema/geometry.js';
import type { FieldConfig } from '../../schema/stages/frames.js';
import type { Mask } from '../masks.js';
import { type OpenCv, withMats } from './mats.js';

/** The routines here are tuned for pictures with a longer side of this many pixels. */
export const FIELD_SIDE_PX = 480;

export interface FoundField {
  outline: Point[];
  plain: Mask;
  figures: Rect[];
  marks: Rect[];
}

/** OpenCV's hue runs from 0 to 180. */
const GRASS_HUES = [28, 85];
const COLOURED_SATURATION = 45;
const MIN_SPAN = 0.93;

/** The mean hue, saturation and value of the commonest colour in the lower picture. */
function surfaceColour(hsv: Uint8Array, grassOnly: boolean): number[] | undefined {
  const bins = Array.from({ length: 38 }, () => [0, 0, 0, 0]);
  for (let at = Math.floor(hsv.length / 9) * 3; at < hsv.length; at += 21) {
    const [hue, saturation, value] = [hsv[at], hsv[at + 1], hsv[at + 2]];
    const coloured = saturation >= COLOURED_SATURATION;
    if (value < 40 || (grassOnly && !(coloured && hue >= GRASS_HUES[0] && hue <= GRASS_HUES[1]))) continue;
    const bin = bins[coloured ? Math.floor(hue / 6) % 30 : 30 + (value >> 5)];
    [hue, saturation, value, 1].forEach((part, index) => (bin[index] += part));
  }
  const [hue, saturation, value, count] = bins.reduce((best, bin) => (bin[3] > best[3] ? bin : best));
  return count > 0 ? [hue / count, saturation / count, value / count] : undefined;
}

/** A coloured surface keeps its hue in sun and shade; a grey one has only its brightness to go by. */
function markSurface(hsv: Uint8Array, [hue, saturation, value]: number[], tolerance: number, out: Uint8Array): void {
  const coloured = saturation >= COLOURED_SATURATION;
  for (let index = 0, at = 0; index < out.length; index++, at += 3) {
    const turn = Math.abs(hsv[at] - hue);
    const alike = coloured
      ? Math.min(turn, 180 - turn) <= 10 * tolerance &&
        hsv[at + 1] >= (saturation * 0.55) / tolerance &&
        hsv[at + 2] >= (value * 0.45) / tolerance
      : hsv[at + 1] <= saturation + 30 * tolerance && Math.abs(hsv[at + 2] - value) <= 35 * tolerance;
    out[index] = alike ? 255 : 0;
  }
}

/** Finds the playing surface in an RGB picture. It needs nothing but OpenCV, so that a browser can run it too. */
export function findField(cv: OpenCv, picture: Picture, config: FieldConfig): FoundField | undefined {
  const { width, height } = picture;
  return withMats((own) => {
    const blank = () => own(cv.Mat.zeros(height, width, cv.CV_8UC1));
    const morph = (mat: InstanceType<OpenCv['Mat']>, operation: number, columns: number, rows: number) =>
      cv.morphologyEx(mat, mat, operation, own(cv.Mat.ones(rows, columns, cv.CV_8UC1)));
    const contoursOf = (mat: InstanceType<OpenCv['Mat']>) => {
      const found = own(new cv.MatVector());
      cv.findContours(mat, found, own(new cv.Mat()), cv.RETR_EXTERNAL, cv.CHAIN_APPROX_SIMPLE);
      return Array.from({ length: found.size() }, (_, index) => own(found.get(index)));
    };

    const hsv = own(new cv.Mat(height, width, cv.CV_8UC3));
    hsv.data.set(picture.data);
    cv.cvtColor(hsv, hsv, cv.COLOR_RGB2HSV);
    const colour = surfaceColour(hsv.data, config.surface === 'grass');
    if (!colour) return undefined;
    const surface = blank();
    markSurface(hsv.data, colour, config.tolerance, surface.data);
    morph(surface, cv.MORPH_OPEN, 5, 1); // Letters run together into a patch,
    morph(surface, cv.MORPH_CLOSE, 3, 3); // while the field's lines vanish.

    const core = own(surface.clone());
    morph(core, cv.MORPH_OPEN, 9, 9);
    const parts = contoursOf(core).map((contour) => ({ contour, area: cv.contourArea(contour) }));
    const largest = Math.max(0, ...parts.map(({ area }) => area));
    const kept = parts.filter(({ area }) => area > largest * 0.2);
    if (kept.length === 0 || kept.reduce((sum, { area }) => sum + area, 0) < config.min_coverage * width * height)
      return undefined;

    const corners = kept.flatMap(({ contour }) => [...contour.data32S]);
    const hull = own(new cv.Mat());
    cv.convexHull(own(cv.matFromArray(corners.length / 2, 1, cv.CV_32SC2, corners)), hull);
    // A field runs out of the picture on both sides. A shirt or a wall of one colour seldom does.
    if (cv.boundingRect(hull).width < MIN_SPAN * width) return undefined;
    const plain = blank();
    cv.fillConvexPoly(plain, hull, new cv.Scalar(255));
    const holes = blank();
    cv.subtract(plain, surface, holes);

    const [figures, marks]: Rect[][] = [[], []];
    for (const contour of contoursOf(holes)) {
      const rect = { ...cv.boundingRect(contour) };
      const closeUp = rect.height > height * 0.6 && rect.width < width * 0.85;
      const upright = closeUp || rect.height >= rect.width * 0.8;
      if (upright && rect.height > height * 0.04) figures.push(rect);
      if (!upright && rect.width > width * 0.03) marks.push(rect);
      const speck = rect.width < width * 0.02 || cv.contourArea(contour) < rect.width * 2;
      const distantPlayers = rect.height < height * 0.2 && rect.height >= rect.width * 0.6;
      if (speck || distantPlayers) cv.fillPoly(holes, own(vectorOf(cv, contour)), new cv.Scalar(0));
    }
    cv.subtract(plain, holes, plain);
    cv.approxPolyDP(hull, hull, 3, true);
    const outline = Array.from({ length: hull.rows }, (_, index): Point => [
      hull.data32S[2 * index],
      hull.data32S[2 * index + 1],
    ]);
    return { outline, plain: { width, height, data: plain.data.slice() }, figures, marks };
  });
}

function vectorOf(cv: OpenCv, contour: InstanceType<OpenCv['Mat']>) {
  const vector = new cv.MatVector();
  vector.push_back(contour);
  return vector;
}
