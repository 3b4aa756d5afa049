import type { Picture, Point } from '../../schema/geometry.js';
import type { EdgesConfig } from '../../schema/stages/frames.js';
import { distance } from '../quads.js';
import { type OpenCv, withMats } from './mats.js';

export type Segment = [from: Point, to: Point];

const slopeOf = ([from, to]: Segment) => (to[1] - from[1]) / (to[0] - from[0]);
const middleOf = ([from, to]: Segment): Point => [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];

/** The height of a segment's line at `x`. */
export const heightAt = (segment: Segment, x: number): number => segment[0][1] + (x - segment[0][0]) * slopeOf(segment);

/** The sides of the outline that face up and are not the frame's own edge, each from left to right. */
function farSides(outline: readonly Point[], minLengthPx: number): Segment[] {
  const centre = [0, 1].map((axis) => outline.reduce((sum, point) => sum + point[axis], 0) / outline.length);
  return outline
    .map((point, index) => [point, outline[(index + 1) % outline.length]].sort((a, b) => a[0] - b[0]) as Segment)
    .filter((side) => distance(...side) >= minLengthPx && Math.abs(slopeOf(side)) < 1)
    .filter((side) => heightAt(side, centre[0]) < centre[1] && Math.max(side[0][1], side[1][1]) > 4);
}

function straightEdges(cv: OpenCv, grey: Picture, rows: number, threshold: number, minLengthPx: number): Segment[] {
  return withMats((own) => {
    const edges = own(new cv.Mat(rows, grey.width, cv.CV_8UC1));
    edges.data.set(grey.data.subarray(0, rows * grey.width));
    cv.blur(edges, edges, new cv.Size(7, 1)); // Crowds and lettering fade; long, level edges stay.
    cv.Canny(edges, edges, threshold / 2, threshold);
    const found = own(new cv.Mat());
    cv.HoughLinesP(edges, found, 1, Math.PI / 120, Math.round(minLengthPx * 0.6), minLengthPx * 0.7, 3);
    const ends = found.data32S;
    return Array.from({ length: ends.length / 4 }, (_, index): Segment => [
      [ends[4 * index], ends[4 * index + 1]],
      [ends[4 * index + 2], ends[4 * index + 3]],
    ]);
  });
}

/**
 * The lines on which boards stand: the far sides of the field's outline, each turned to the slope of the straight edges
 * just above it. It needs nothing but OpenCV, so that a browser can run it too.
 */
export function findBoardLines(cv: OpenCv, grey: Picture, outline: readonly Point[], config: EdgesConfig): Segment[] {
  const minLengthPx = config.min_length * grey.width;
  const sides = farSides(outline, minLengthPx);
  if (sides.length === 0) return [];
  const rows = Math.min(grey.height, Math.ceil(Math.max(...sides.flat().map(([, y]) => y))) + 4);
  const edges = straightEdges(cv, grey, rows, config.canny_threshold, minLengthPx);
  return sides.map((side) => {
    let [sum, weight] = [slopeOf(side) * distance(...side), distance(...side)];
    for (const edge of edges) {
      const [x, y] = middleOf(edge);
      const above = heightAt(side, x) - y;
      const beside = x >= side[0][0] && x <= side[1][0] && above > -3 && above < (config.band_height * grey.height) / 2;
      if (!beside || !(Math.abs(slopeOf(edge) - slopeOf(side)) < 0.08)) continue;
      sum += slopeOf(edge) * distance(...edge);
      weight += distance(...edge);
    }
    const [middleX, middleY] = middleOf(side);
    return side.map(([x]): Point => [x, middleY + ((x - middleX) * sum) / weight]) as Segment;
  });
}
