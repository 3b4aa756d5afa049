import { packMask } from '../../media/masks.js';
import type { Pyramid } from '../../media/pyramid.js';
import { type Affine, distance, movePoint, rectQuad } from '../../media/quads.js';
import type { Look, Moment } from '../../schema/footage.js';
import { busyCells, novelCells } from './novelty.js';
import { motionBetween } from './shots.js';

export interface LookPlan {
  moments: readonly Moment[];
  /** The block's full-size samples, by number, in order. */
  candidates: ReadonlyMap<number, Pyramid>;
  /** The first full-size sample of the next block, which is sure to be searched whole. */
  next?: [number, Pyramid];
  lookSamples: number;
  wholeSamples: number;
}

/** Shares of the frame's width. After the first a whole look is worth its cost; after the second a look can't wait. */
const MOVED = 0.02;
const SWEPT = 0.2;

/** How far the motion takes a corner of the frame at most, as a share of its width. */
function travelOf(motion: Affine | undefined, picture: Pyramid): number {
  const { width, height } = picture.level(0);
  const corners = rectQuad({ x: 0, y: 0, width, height });
  return motion ? Math.max(...corners.map((corner) => distance(corner, movePoint(motion, corner)))) / width : Infinity;
}

/**
 * Chooses the frames of a block that are searched. The first of the block and of each shot is searched whole, and so is
 * one now and then while the camera moves. In between, only what neither the look before nor the look after shows is
 * searched: whatever those two show is followed from there.
 */
export function chooseLooks({ moments, candidates, next, lookSamples, wholeSamples }: LookPlan): Map<number, Look> {
  const looks = new Map<number, Look>();
  const known = new Map(next ? [next] : []);
  const due: [number, Pyramid][] = [];
  let [lastWhole, lastDue] = [-Infinity, -Infinity];
  for (const [n, picture] of candidates) {
    const motion = looks.size > 0 ? motionBetween(moments, lastWhole, n) : undefined;
    if (!motion || (n - lastWhole >= wholeSamples && travelOf(motion, picture) > MOVED)) {
      looks.set(n, { kind: motion ? 'again' : 'first', cells: packMask(busyCells(picture)) });
      known.set(n, picture);
      lastWhole = lastDue = n;
    } else if (n - lastDue >= lookSamples || travelOf(motionBetween(moments, lastDue, n), picture) > SWEPT) {
      due.push([n, picture]);
      lastDue = n;
    }
  }

  const nearest = (n: number, side: 1 | -1) =>
    [...known]
      .filter(([other]) => (other - n) * side > 0)
      .sort(([a], [b]) => (a - b) * side)
      .slice(0, 1);
  for (const [n, picture] of due) {
    const references = [...nearest(n, -1), ...nearest(n, 1)].flatMap(([other, otherPicture]) => {
      const motion = motionBetween(moments, n, other);
      return motion ? [{ picture: otherPicture, motion }] : [];
    });
    const cells = novelCells(picture, references);
    if (cells.data.includes(1)) looks.set(n, { kind: 'changes', cells: packMask(cells) });
    known.set(n, picture);
  }
  return looks;
}
