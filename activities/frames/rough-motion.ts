import type { Pyramid } from '../../media/pyramid.js';
import { type Affine, invert } from '../../media/quads.js';
import { warp } from '../../media/warp.js';
import type { Picture, Point } from '../../schema/geometry.js';

/** Capped, so that a few hard edges don't outweigh the scene, and 0 wherever the other picture has the very same edge. */
function movingEdges({ data, width }: Picture, other: Picture): Picture {
  const edges = new Uint8Array(data.length).fill(128);
  for (let at = width; at < data.length; at++) {
    const edge = 2 * data[at] - data[at - 1] - data[at - width];
    const same = 2 * other.data[at] - other.data[at - 1] - other.data[at - width];
    if (Math.abs(edge - same) * 5 > Math.abs(edge)) edges[at] += Math.max(-12, Math.min(12, edge));
  }
  return { ...other, data: edges };
}

/** The shift within `reach` of `guess` at which two pictures of edges agree best. */
function bestShift({ data: one, width, height }: Picture, { data: other }: Picture, guess: Point, reach: Point) {
  let best = { shift: guess, score: -Infinity };
  for (let dy = guess[1] - reach[1]; dy <= guess[1] + reach[1]; dy++) {
    for (let dx = guess[0] - reach[0]; dx <= guess[0] + reach[0]; dx++) {
      const offset = dy * width + dx;
      const left = Math.max(0, -dx);
      const right = Math.min(width, width - dx);
      let score = 0;
      for (let row = Math.max(0, -dy) * width, last = Math.min(height, height - dy) * width; row < last; row += width) {
        for (let at = row + left, end = row + right; at < end; at += 2)
          score += (one[at] - 128) * (other[at + offset] - 128);
      }
      if (score > best.score) best = { shift: [dx, dy], score };
    }
  }
  return best;
}

/**
 * A first guess at how the scene moved, in pixels of `level`, from two coarser levels and for one of the `zooms`. What
 * stays put is left out, or a large graphic would always win.
 */
export function roughMotion(from: Pyramid, to: Pyramid, level: number, zooms: readonly number[]): Affine {
  const edgesAt = (index: number) => [
    movingEdges(from.level(index), to.level(index)),
    movingEdges(to.level(index), from.level(index)),
  ];
  const [coarse, fine] = [edgesAt(level + 2), edgesAt(level + 1)];
  const zoomAbout = ({ width, height }: Picture, zoom: number): Affine => [
    zoom,
    0,
    (width * (1 - zoom)) / 2,
    0,
    zoom,
    (height * (1 - zoom)) / 2,
  ];
  const zoomed = (edges: Picture, zoom: number) =>
    zoom === 1 ? edges : warp(edges, invert(zoomAbout(edges, zoom)), edges);
  const guesses = zooms.map((zoom) => {
    const [x, y] = bestShift(
      zoomed(coarse[0], zoom),
      coarse[1],
      [0, 0],
      [coarse[0].width >> 2, Math.round(coarse[0].height / 6)],
    ).shift;
    return { zoom, ...bestShift(zoomed(fine[0], zoom), fine[1], [2 * x, 2 * y], [2, 2]) };
  });
  const { zoom, shift } = guesses.reduce((best, guess) => (guess.score > best.score ? guess : best));
  const [, , x, , , y] = zoomAbout(from.level(level), zoom);
  return [zoom, 0, x + 2 * shift[0], 0, zoom, y + 2 * shift[1]];
}
