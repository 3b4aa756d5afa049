import { type Affine, boundsOf, compose, invert, movePoint } from '../../../media/quads.js';
import { describe, type Descriptors, findSpots, type Spot } from './features.js';
import type { Mark } from './mark.js';
import { growTree, type Tree } from './nearest.js';
import { patchFor } from './patch.js';
import { blur, newPlane, type Plane, resize, sample } from './plane.js';
import { poseOf, quadAt } from './pose.js';

/** A spot of a mark at (u, v), as one view shows it. */
export interface Landmark {
  u: number;
  v: number;
  sign: number;
  /** Takes the mark's coordinates to that view's pixels. */
  view: Affine;
}

/** A mark's spots from many angles and distances, so that one match in a frame suggests a whole pose. */
export interface Views {
  landmarks: Landmark[];
  descriptors: Descriptors;
  tree: Tree;
  /** Points on the mark's edges, as rows of u, v and the direction in which it gets lighter. */
  probes: Float32Array;
}

/** Square roots of the mark's area. A larger copy has one of these sizes higher up the frame's pyramid. */
const SIZES_PX = [17, 21, 27, 34, 43, 54];
const MAX_LENGTH_PX = 360;
const MARGIN_PX = 10;
const PROBES = 48;

const stretched = (by: number): Affine => [Math.sqrt(by), 0, 0, 0, 1 / Math.sqrt(by), 0];
const sloped = (by: number): Affine => [1, 0, 0, by, 1, 0];
const leaning = (by: number): Affine => [1, by, 0, 0, 1, 0];
const turned = (by: number): Affine => [Math.cos(by), -Math.sin(by), 0, Math.sin(by), Math.cos(by), 0];
const bothWays = (make: (by: number) => Affine, amounts: number[]) => amounts.flatMap((by) => [make(by), make(-by)]);
const slants = (stretches: number[], skews: Affine[]) =>
  stretches.flatMap((by) => skews.map((skew) => compose(stretched(by), skew)));

/** Boards keep their uprights and slope, floors keep their baseline and lean; the example may be either itself. */
const SLANTS: Affine[] = [
  ...[0.36, 0.5, 0.7, 0.85, 1, 1.2, 1.45, 2, 2.8].map(stretched),
  ...slants([0.5, 0.72, 1, 1.4], bothWays(sloped, [0.22, 0.5])),
  ...slants([0.36, 0.55], bothWays(sloped, [0.85])),
  ...slants([1, 1.5, 2.3], bothWays(leaning, [0.35, 0.8])),
  ...slants([1], bothWays(turned, [0.17, 0.35, 0.55])),
  ...[0.4, -0.4, 0.8, -0.8].flatMap((by) => [1.5, 2.3].map((stretch) => compose(sloped(by), stretched(stretch)))),
];

function render(mark: Mark, view: Affine, sources: Map<string, Plane>): { plane: Plane; toMark: Affine } {
  const { box, extent } = mark;
  const bounds = boundsOf(quadAt(poseOf(view), extent));
  const plane = newPlane(Math.ceil(bounds.width) + 2 * MARGIN_PX, Math.ceil(bounds.height) + 2 * MARGIN_PX);
  const toMark = invert(compose(view, [1, 0, plane.width / 2, 0, 1, plane.height / 2]));
  const fit = (side: number, shrink: number) => Math.ceil(side * 2 ** (Math.ceil(2 * Math.log2(shrink)) / 2)) + 1;
  const width = fit(mark.plane.width, (Math.hypot(view[0], view[3]) * extent.width) / box.width);
  const height = fit(mark.plane.height, (Math.hypot(view[1], view[4]) * extent.height) / box.height);
  const source = sources.get(`${width}x${height}`) ?? resize(mark.plane, { width, height });
  sources.set(`${width}x${height}`, source);
  const sx = ((box.width / extent.width) * source.width) / mark.plane.width;
  const sy = ((box.height / extent.height) * source.height) / mark.plane.height;
  const [a, b, c, d, e, f] = compose(toMark, [sx, 0, source.width / 2, 0, sy, source.height / 2]);
  for (let y = 0.5, to = 0; y < plane.height; y++) {
    for (let x = 0.5; x < plane.width; x++) plane.data[to++] = sample(source, a * x + b * y + c, d * x + e * y + f);
  }
  return { plane: blur(blur(plane), 3), toMark };
}

function probesOf(mark: Mark): Float32Array {
  const { plane, dx, dy, pixels, du, dv } = patchFor(mark, [1000, 0, 0, 0, 1000, 0, 0, 0], 700);
  const slopeAt = (at: number) => Math.hypot(dx[at], dy[at]);
  const edges = [...pixels].sort((one, other) => slopeAt(other) - slopeAt(one)).slice(0, pixels.length / 3);
  const chosen = edges.sort((one, other) => one - other).filter((_, i) => (i * PROBES) % edges.length < PROBES);
  return Float32Array.from(
    chosen.flatMap((at) => [
      ((at % plane.width) + 0.5 - plane.width / 2) * du,
      (Math.floor(at / plane.width) + 0.5 - plane.height / 2) * dv,
      dx[at] / du,
      dy[at] / dv,
    ]),
  );
}

export function viewsOf(mark: Mark): Views {
  const landmarks: Landmark[] = [];
  const spots: { plane: Plane; spot: Spot }[] = [];
  const sources = new Map<string, Plane>();
  const { width, height } = mark.extent;
  // A long, low mark is drawn larger, so that its letters keep their shape.
  const length = Math.max(width, height);
  const zoom = Math.min(Math.max(1, Math.sqrt(length / 1.5)), MAX_LENGTH_PX / (length * Math.max(...SIZES_PX)));
  SLANTS.forEach((slant, index) => {
    for (const sizePx of SIZES_PX) {
      const scale = sizePx * zoom * (index % 2 ? 1.12 : 1);
      const view = compose(slant, [scale, 0, 0, 0, scale, 0]);
      const { plane, toMark } = render(mark, view, sources);
      const found = findSpots(plane, 0.3, 30);
      const strongest = Math.max(...found.map(({ strength }) => strength));
      for (const spot of found) {
        if (spot.strength < 0.03 * strongest) continue;
        const [u, v] = movePoint(toMark, [spot.x, spot.y]);
        landmarks.push({ u, v, sign: spot.sign, view });
        spots.push({ plane, spot });
      }
    }
  });
  const descriptors = describe(spots);
  return { landmarks, descriptors, tree: growTree(descriptors.bits), probes: probesOf(mark) };
}
