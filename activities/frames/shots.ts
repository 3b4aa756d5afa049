import type { Pyramid } from '../../media/pyramid.js';
import { type Affine, compose, IDENTITY, invert } from '../../media/quads.js';
import type { Moment } from '../../schema/footage.js';
import { cameraMove } from './camera.js';

/** The most samples that a flash can hide, at a rate of samples a second. */
export const flashSamples = (rate: number): number => Math.floor(0.35 * rate);

/**
 * Describes consecutive samples, of which the first is numbered `first`; motion is in the pictures' own pixels. A missing
 * picture ends a shot. The first and last few moments lack their context, so pass `flash + 1` more on each side.
 */
export function findShots(
  pictures: readonly (Pyramid | undefined)[],
  first: number,
  cutLikeness: number,
  flash: number,
): Moment[] {
  const moments = pictures.map((_, index): Moment => ({ n: first + index, motion: IDENTITY, cut: true, flash: false }));
  for (let from = 0; from < pictures.length; from++) {
    const picture = pictures[from];
    for (let to = from + 1; picture && to <= from + 1 + flash; to++) {
      const next = pictures[to];
      if (!next) break;
      const { motion, likeness } = cameraMove(picture, next);
      if (likeness < (to === from + 1 ? cutLikeness : Math.max(0.5, cutLikeness))) continue;
      for (let between = from + 1; between < to; between++)
        Object.assign(moments[between], { cut: false, flash: true });
      Object.assign(moments[to], { cut: false, motion });
      from = to - 1;
      break;
    }
  }
  return moments;
}

/** The camera's motion from one sample to another, earlier or later; undefined across a cut. `moments` are consecutive. */
export function motionBetween(moments: readonly Moment[], from: number, to: number): Affine | undefined {
  let motion = IDENTITY;
  for (let n = Math.min(from, to) + 1; n <= Math.max(from, to); n++) {
    const moment = moments[n - moments[0].n] as Moment | undefined;
    if (!moment || moment.cut) return undefined;
    motion = compose(motion, moment.motion);
  }
  return from <= to ? motion : invert(motion);
}
