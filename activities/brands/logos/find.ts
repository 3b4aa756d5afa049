import { decodeLogoPicture } from '../../../media/logo-picture.js';
import { coverOf, distance } from '../../../media/quads.js';
import { InputError } from '../../../schema/errors.js';
import type { Detection, Picture, Quad } from '../../../schema/geometry.js';
import { align } from './align.js';
import { judge } from './judge.js';
import { type Mark, marksOf } from './mark.js';
import { patchFor, warp } from './patch.js';
import { isPlausible, quadAt } from './pose.js';
import { type Proposal, propose, type Scene, sceneOf } from './propose.js';
import { pyramidsOf } from './pyramid.js';
import { type Views, viewsOf } from './views.js';

/** What one example teaches. Plain data, which can be sent to another thread. */
export interface Logo {
  looks: { mark: Mark; views: Views }[];
}

export const DEFAULT_MIN_SCORE = 0.72;

const QUICK = { spotsPerTile: 9, matches: 1000, tries: 1 as const, failures: 14 };
const THOROUGH = { spotsPerTile: 16, matches: 4000, tries: 2 as const, failures: 80 };
type Effort = typeof QUICK | typeof THOROUGH;

/** Coarse to fine. A pose goes on only if it correlates well enough. */
const ROUNDS = [
  { areaPx: 450, steps: 8, minCorrelation: 0.55 },
  { areaPx: 1400, steps: 6, minCorrelation: 0.6 },
  { areaPx: 3600, steps: 4, minCorrelation: 0.6 },
];

/** Learns from a PNG, JPEG, WebP or SVG picture: a crop from footage, or the brand's artwork. */
export async function learnLogo(bytes: Uint8Array): Promise<Logo> {
  const looks = marksOf(await decodeLogoPicture(bytes))
    .map((mark) => ({ mark, views: viewsOf(mark) }))
    .filter(({ views }) => views.landmarks.length > 0);
  if (looks.length === 0) throw new InputError('The logo picture is blank, or its mark is too small to learn from.');
  return { looks };
}

function confirm(frame: Picture, mark: Mark, { pyramid, pose, sign }: Proposal): Detection | undefined {
  const pixelPx = pyramid.sharp.scale;
  for (const [round, { areaPx, steps, minCorrelation }] of ROUNDS.entries()) {
    const fit = align(pyramid, pose, sign, patchFor(mark, pose, areaPx, pixelPx), steps, round > 0);
    if (!(fit.correlation >= minCorrelation) || !isPlausible(fit.pose, mark.extent)) return undefined;
    pose = fit.pose;
  }
  const patch = patchFor(mark, pose, ROUNDS[ROUNDS.length - 1].areaPx, pixelPx);
  return { box: quadAt(pose, mark.extent), score: judge(frame, pose, patch, warp(pyramid, pose, patch), sign) };
}

function isSamePlace(one: Quad, other: Quad): boolean {
  const slackPx = 0.2 * Math.min(distance(one[0], one[1]), distance(one[0], one[3]));
  return one.every((corner, i) => distance(corner, other[i]) < slackPx);
}

/** Tries the proposals, most promising first, until too many have failed. */
function findLook(
  frame: Picture,
  scenes: Scene[],
  { mark, views }: Logo['looks'][number],
  minScore: number,
  effort: Effort,
) {
  const proposals = scenes
    .flatMap((scene) =>
      propose(scene, mark, views, Math.ceil(effort.matches / scene.pyramid.sharp.scale ** 2), effort.tries),
    )
    .sort((a, b) => b.promise - a.promise);
  const found: Detection[] = [];
  const failed: { box: Quad; proposal: Proposal }[] = [];
  for (const proposal of proposals) {
    if (failed.length >= effort.failures) break;
    const box = quadAt(proposal.pose, mark.extent);
    if (found.some((copy) => copy.score >= DEFAULT_MIN_SCORE && coverOf(copy.box, box) > 0.6)) continue;
    if (failed.some((past) => past.proposal.pyramid === proposal.pyramid && isSamePlace(past.box, box))) continue;
    if (!isPlausible(proposal.pose, mark.extent)) continue;
    const copy = confirm(frame, mark, proposal);
    if (copy && copy.score >= minScore) found.push(copy);
    if (!copy || copy.score < DEFAULT_MIN_SCORE) failed.push({ box, proposal });
  }
  return found;
}

function bestOfEachPlace(copies: Detection[]): Detection[] {
  const kept: Detection[] = [];
  for (const copy of copies.toSorted((a, b) => b.score - a.score)) {
    if (kept.every(({ box }) => coverOf(box, copy.box) < 0.5)) kept.push(copy);
  }
  return kept;
}

/** Every copy of each logo in an RGB frame. `logo` is an index into `logos`. A box may reach past the frame's edge. */
export async function findLogos(
  frame: Picture,
  logos: Logo[],
  { minScore, thorough }: { minScore: number; thorough: boolean },
): Promise<(Detection & { logo: number })[]> {
  if (logos.length === 0) return [];
  const effort = thorough ? THOROUGH : QUICK;
  const scenes = pyramidsOf(frame).map((pyramid) => sceneOf(pyramid, effort.spotsPerTile));
  const found: (Detection & { logo: number })[] = [];
  for (const [logo, { looks }] of logos.entries()) {
    // The event loop gets a turn between logos, for heartbeats and cancellation.
    await new Promise(setImmediate);
    const copies = bestOfEachPlace(looks.flatMap((look) => findLook(frame, scenes, look, minScore, effort)));
    found.push(...copies.map((copy) => ({ ...copy, logo })));
  }
  return found;
}
