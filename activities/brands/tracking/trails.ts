import { mapQuad, overlapOf, pointIn } from '../../../media/quads.js';
import type { Quad } from '../../../schema/geometry.js';
import type { Step, TrackedLine, Trail } from '../../../schema/sightings.js';

export interface Place {
  n: number;
  box: Quad;
  likeness: number;
}

/** The share of a name that must be in view for it to count. */
const MIN_SHARE_SEEN = 0.65;

/**
 * Where `box` is in each sample. It moves with the stretch from `from` to `to` (0 to 1) of a followed line, and is there
 * while the pieces that hold most of that stretch are.
 */
export function placesOf(line: Trail & { box: Quad }, box: Quad, from = 0, to = 1): Place[] {
  const count = line.pieces.length;
  const bySample = new Map<number, { share: number; likeness: number; lead: number; step: Step; piece: number }>();
  line.pieces.forEach((steps, piece) => {
    const share = (Math.min(to, (piece + 1) / count) - Math.max(from, piece / count)) / (to - from);
    if (share <= 0) return;
    for (const step of steps) {
      const entry = bySample.get(step[0]) ?? { share: 0, likeness: 0, lead: 0, step, piece };
      entry.share += share;
      entry.likeness += share * step[4];
      if (share > entry.lead) Object.assign(entry, { lead: share, step, piece });
      bySample.set(step[0], entry);
    }
  });
  return [...bySample.values()]
    .filter(({ share }) => share >= MIN_SHARE_SEEN)
    .map(({ likeness, step: [n, dx, dy, scale], piece }) => {
      const [centreX, centreY] = pointIn(line.box, (piece + 0.5) / count, 0.5);
      const moved = mapQuad(box, ([x, y]) => [
        Math.round(centreX + dx + (x - centreX) * scale),
        Math.round(centreY + dy + (y - centreY) * scale),
      ]);
      return { n, likeness, box: moved };
    })
    .sort((a, b) => a.n - b.n);
}

/** The lines of other looks that are, in sample `n`, just where they were read; one for each place. */
export function standingIn(n: number, lines: readonly TrackedLine[]): TrackedLine[] {
  const standing: TrackedLine[] = [];
  for (const line of lines) {
    // A clock or a score is not followed, as it keeps changing, so it is taken to stay.
    const stays =
      line.pieces[0].length === 1
        ? /\d/.test(line.text)
        : line.pieces[0].some(([at, dx, dy]) => at === n && Math.hypot(dx, dy) < 4);
    const known = () =>
      standing.some(
        ({ box, anchor }) => (anchor === 'screen' || anchor === line.anchor) && overlapOf(box, line.box) > 0.6,
      );
    if (line.n !== n && line.confidence > 0.8 && stays && !known()) standing.push(line);
  }
  return standing;
}
