import { describe, type Descriptors, findSpots, type Spot } from './features.js';
import type { Mark } from './mark.js';
import { likeness, nearMembers } from './nearest.js';
import type { Plane } from './plane.js';
import type { Pose } from './pose.js';
import { levelFor, type Pyramid } from './pyramid.js';
import type { Views } from './views.js';

/** What all logos share of the work on one channel of a frame. */
export interface Scene {
  pyramid: Pyramid;
  spots: { plane: Plane; spot: Spot; scale: number }[];
  descriptors: Descriptors;
}

export interface Proposal {
  pyramid: Pyramid;
  pose: Pose;
  /** 1 if the copy is light where the mark is light, -1 if it is the mark's negative. */
  sign: number;
  /** Only for ranking. */
  promise: number;
}

/** The mark's (u, v) seen at the frame's (x, y), and the pose that this alone suggests. */
interface Match {
  u: number;
  v: number;
  x: number;
  y: number;
  sign: number;
  scale: number;
  sizePx: number;
  likeness: number;
  pose: Pose;
}

const MIN_CONTRAST = 1.2;
const MIN_LIKENESS = 0.86;

export function sceneOf(pyramid: Pyramid, spotsPerTile: number): Scene {
  const spots = pyramid.levels.flatMap(({ plane, scale }) =>
    findSpots(plane, MIN_CONTRAST, spotsPerTile).map((spot) => ({ plane, spot, scale })),
  );
  return { pyramid, spots, descriptors: describe(spots) };
}

function matchesOf({ spots, descriptors }: Scene, views: Views, limit: number, tries: 1 | 2): Match[] {
  const { members, gaps } = nearMembers(views.tree, descriptors, tries);
  const maxGap = gaps.toSorted()[Math.min(3 * limit, gaps.length - 1)];
  const likenesses = new Float32Array(members.length);
  for (let i = 0; i < members.length; i++) {
    if (gaps[i] <= maxGap) likenesses[i] = likeness(descriptors, (i / tries) | 0, views.descriptors, members[i]);
  }
  const floor = Math.max(MIN_LIKENESS, likenesses.toSorted().at(-limit) ?? 0);
  const matches: Match[] = [];
  for (let i = 0; i < members.length && matches.length < 2 * limit; i++) {
    if (likenesses[i] < floor) continue;
    const { spot, scale } = spots[(i / tries) | 0];
    const { u, v, sign, view } = views.landmarks[members[i]];
    const [x, y] = [spot.x * scale, spot.y * scale];
    const [a, b, d, e] = [view[0] * scale, view[1] * scale, view[3] * scale, view[4] * scale];
    const pose: Pose = [a, b, x - a * u - b * v, d, e, y - d * u - e * v, 0, 0];
    const sizePx = Math.sqrt(a * e - b * d);
    matches.push({ u, v, x, y, sign: sign * spot.sign, scale, sizePx, likeness: likenesses[i], pose });
  }
  return matches.sort((one, other) => one.x - other.x);
}

/** Fits a pose to the matches that agree with `seed`, keeping the seed's slant where they say nothing of it. */
function gather(seed: Match, nearby: Match[], pose: Pose, slack: number): { pose: Pose; support: number } {
  const [a, b, c, d, e, f] = pose;
  let [n, su, sv, sx, sy] = [0, 0, 0, 0, 0];
  let [uu, uv, vv, ux, vx, uy, vy] = [0, 0, 0, 0, 0, 0, 0];
  for (const { u, v, x, y, scale } of nearby) {
    const ex = x - (a * u + b * v + c);
    const ey = y - (d * u + e * v + f);
    const reach = 4 * scale * scale + slack * slack * ((x - seed.x) ** 2 + (y - seed.y) ** 2);
    const weight = 1 - (ex * ex + ey * ey) / (2 * reach);
    if (weight <= 0) continue;
    n += weight;
    su += weight * u;
    sv += weight * v;
    sx += weight * ex;
    sy += weight * ey;
    uu += weight * u * u;
    uv += weight * u * v;
    vv += weight * v * v;
    ux += weight * u * ex;
    vx += weight * v * ex;
    uy += weight * u * ey;
    vy += weight * v * ey;
  }
  if (n === 0) return { pose, support: 0 };
  const stiffness = 0.04;
  const p = uu - (su * su) / n + stiffness;
  const q = uv - (su * sv) / n;
  const r = vv - (sv * sv) / n + stiffness;
  const det = p * r - q * q;
  const da = (r * (ux - (su * sx) / n) - q * (vx - (sv * sx) / n)) / det;
  const db = (p * (vx - (sv * sx) / n) - q * (ux - (su * sx) / n)) / det;
  const dd = (r * (uy - (su * sy) / n) - q * (vy - (sv * sy) / n)) / det;
  const de = (p * (vy - (sv * sy) / n) - q * (uy - (su * sy) / n)) / det;
  const [dc, df] = [(sx - da * su - db * sv) / n, (sy - dd * su - de * sv) / n];
  return { pose: [a + da, b + db, c + dc, d + dd, e + de, f + df, 0, 0], support: n };
}

/** From -1 to 1: how well the frame's slopes at the probes point the way that the mark's do. */
function glance(pyramid: Pyramid, pose: Pose, probes: Float32Array, sizePx: number): number {
  const { plane, scale } = levelFor(pyramid, sizePx / 18);
  const { width, height, data } = plane;
  const [a, b, c, d, e, f] = pose;
  const shrink = 1 / scale;
  let sum = 0;
  for (let i = 0; i < probes.length; i += 4) {
    const x = ((a * probes[i] + b * probes[i + 1] + c) * shrink) | 0;
    const y = ((d * probes[i] + e * probes[i + 1] + f) * shrink) | 0;
    if (x < 1 || y < 1 || x >= width - 1 || y >= height - 1) continue;
    const at = y * width + x;
    const gx = data[at + 1] - data[at - 1];
    const gy = data[at + width] - data[at - width];
    const nx = e * probes[i + 2] - d * probes[i + 3];
    const ny = a * probes[i + 3] - b * probes[i + 2];
    sum += (gx * nx + gy * ny) / Math.sqrt((gx * gx + gy * gy + 1) * (nx * nx + ny * ny) + 1e-9);
  }
  return (4 * sum) / Math.max(4, probes.length);
}

/** Poses at which the mark may lie, in no order. */
export function propose(scene: Scene, mark: Mark, views: Views, limit: number, tries: 1 | 2): Proposal[] {
  const { pyramid } = scene;
  const matches = matchesOf(scene, views, limit, tries);
  const length = Math.max(mark.extent.width, mark.extent.height);
  const proposals: Proposal[] = [];
  matches.forEach((seed, index) => {
    const nearby = [seed];
    const reach = length * seed.sizePx;
    for (let step = -1; step <= 1; step += 2) {
      for (let i = index + step; i >= 0 && i < matches.length; i += step) {
        const other = matches[i];
        if (Math.abs(other.x - seed.x) > reach) break;
        if (Math.abs(other.y - seed.y) > reach || other.sign !== seed.sign) continue;
        if (other.sizePx < 1.5 * seed.sizePx && seed.sizePx < 1.5 * other.sizePx) nearby.push(other);
      }
    }
    const { pose, support } = gather(seed, nearby, gather(seed, nearby, seed.pose, 0.2).pose, 0.04);
    const agreement = seed.sign * glance(pyramid, pose, views.probes, seed.sizePx);
    if (agreement < 0.25) return;
    const promise = agreement + 0.12 * Math.log(1 + support) + 2 * seed.likeness;
    proposals.push({ pyramid, pose, sign: seed.sign, promise });
  });
  return proposals;
}
