import type { Pyramid } from '../../../media/pyramid.js';
import { type Affine, distance, movePoint } from '../../../media/quads.js';
import type { Point } from '../../../schema/geometry.js';
import type { Anchor } from '../../../schema/sightings.js';
import type { Fit, Pose, Template } from './template.js';

/** One sample on the way from a look, forwards or backwards. `motion` leads from the sample before it on that way. */
export interface Stop {
  n: number;
  picture: Pyramid;
  motion: Affine;
  cut: boolean;
}

export interface Seen extends Fit {
  n: number;
  anchor: Anchor;
}

const EXACT = { x: 0, y: 0 };
const NEAR = { x: 2, y: 1 };
const AROUND = { x: 9, y: 4 };
const FAR = { x: 30, y: 12 };
const GOOD = 0.85;
/** Something that was lost, or is not where it should be, must be this much more alike: a wide search finds look-alikes. */
const STRICTER = 0.15;
const CONVINCING = 0.1;
const LONGEST_WEAK = 6;

const better = (one: Fit, other: Fit) => (other.likeness > one.likeness ? other : one);

function carry({ centre, scale }: Pose, motion: Affine): Pose {
  return { centre: movePoint(motion, centre), scale: scale * Math.hypot(motion[0], motion[3]) };
}

/** A fit on the grid may be half a cell off, and fine strokes feel that. So it is measured where it really lies. */
function refine(template: Template, picture: Pyramid, rough: Fit): Fit {
  if (rough.likeness > GOOD || rough.likeness < 0.35) return rough;
  let fit = better(rough, template.search(picture, rough, EXACT));
  for (const factor of [1.025, 1 / 1.025]) {
    for (let steps = 0, before; fit !== before && fit.likeness < GOOD && steps < 4; steps++) {
      before = fit;
      fit = better(fit, template.search(picture, { ...fit, scale: fit.scale * factor }, EXACT));
    }
  }
  return fit;
}

function findAgain(
  template: Template,
  picture: Pyramid,
  guesses: Pose[],
  missed: number,
  cut: boolean,
  minLikeness: number,
): Fit | undefined {
  let best: Fit = { ...guesses[0], likeness: -1 };
  guesses.forEach((guess, index) => {
    const tried = guesses
      .slice(0, index)
      .some(({ centre, scale }) => distance(centre, guess.centre) < template.cellPx && scale === guess.scale);
    if (!tried && best.likeness < minLikeness + STRICTER) best = better(best, template.search(picture, guess, NEAR));
  });
  if (best.likeness < minLikeness && (missed < 3 || missed % 3 === 0))
    best = better(best, template.search(picture, guesses[0], AROUND));
  best = refine(template, picture, best);
  if (best.likeness >= minLikeness + (cut || missed > 2 ? STRICTER : 0)) return best;
  if (missed > 0) return undefined;
  best = refine(template, picture, template.search(picture, guesses[0], FAR));
  return best.likeness >= minLikeness + STRICTER ? best : undefined;
}

/** Compares where something is with where it started, and with where the camera alone would have taken it. */
function anchorOf(template: Template, found: Point, withCamera: Point): Anchor {
  const [moved, cameraMoved] = [found, withCamera].map((point) => distance(point, template.home.centre));
  if (cameraMoved < Math.max(5, 6 * template.cellPx))
    return moved > Math.max(12, 18 * template.cellPx) ? 'self' : 'unknown';
  if (moved < Math.max(1.5, template.cellPx)) return 'screen';
  return distance(found, withCamera) < 0.35 * cameraMoved + 3 ? 'scene' : 'self';
}

/**
 * Blur weakens a likeness for a moment, and then it comes back. One that stays weak is more likely another word behind
 * the same goal post, so weak steps count only on the short way to a convincing one.
 */
function withoutWeakStretches(seen: readonly Seen[], convincing: number): Seen[] {
  const kept: Seen[] = [];
  let weak: Seen[] = [];
  for (const step of seen) {
    weak.push(step);
    if (step.likeness < convincing) continue;
    if (weak.length > LONGEST_WEAK && step.likeness < convincing + STRICTER) continue;
    kept.push(...(weak.length > LONGEST_WEAK ? [step] : weak));
    weak = [];
  }
  return kept;
}

/** Follows a template along `stops`, and gives those in which it shows. It may be hidden for a while and come back. */
export function follow(template: Template, stops: readonly Stop[], minLikeness: number): Seen[] {
  const seen: Seen[] = [];
  let [last, expected, withCamera] = [template.home, template.home, template.home];
  let velocity: Point = [0, 0];
  let [missed, pastCut] = [0, false];
  for (const { n, picture, motion, cut } of stops) {
    [expected, withCamera] = [carry(expected, motion), carry(withCamera, motion)];
    const coasting: Pose = {
      ...expected,
      centre: [last.centre[0] + velocity[0] * (missed + 1), last.centre[1] + velocity[1] * (missed + 1)],
    };
    const onScreen = seen.at(-1)?.anchor === 'screen';
    const guesses = onScreen
      ? [last, expected]
      : seen.at(-1)?.anchor === 'self'
        ? [coasting, expected, last]
        : [expected, coasting, last];
    const fit = findAgain(template, picture, guesses, missed, cut, minLikeness);
    const { width, height } = picture.level(0);
    const inside = ([x, y]: Point) => x >= 0 && y >= 0 && x <= width && y <= height;
    if (!fit || !inside(fit.centre)) {
      if (cut || (missed++ > 2 && !onScreen && !inside(expected.centre))) break;
      continue;
    }
    pastCut ||= cut && distance(fit.centre, template.home.centre) < 1.5;
    velocity = [(fit.centre[0] - last.centre[0]) / (missed + 1), (fit.centre[1] - last.centre[1]) / (missed + 1)];
    [last, expected, missed] = [fit, fit, 0];
    seen.push({ ...fit, n, anchor: pastCut ? 'screen' : anchorOf(template, fit.centre, withCamera.centre) });
  }
  return withoutWeakStretches(seen, minLikeness + CONVINCING);
}
