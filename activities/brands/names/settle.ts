import { coverOf, overlapOf } from '../../../media/quads.js';
import type { Appearance, Sighting } from '../../../schema/sightings.js';
import { bySample, groupBy } from '../../engine/blocks.js';
import type { Place } from '../tracking/trails.js';
import type { Claim } from './claims.js';

interface Candidate extends Place {
  claim: Claim;
  asset: Claim['asset'];
}

/** A doubtful reading counts when the brand was read for sure nearby in time: boards repeat themselves. */
function isBacked(claim: Claim, all: readonly Claim[], reachSamples: number): boolean {
  return (
    claim.sure ||
    all.some(
      ({ kind, name, sure, n }) =>
        sure && kind === 'brand' && name === claim.name && Math.abs(n - claim.n) <= reachSamples,
    )
  );
}

const rank = ({ claim, likeness }: Candidate) => likeness + 0.3 * claim.confidence + (claim.sure ? 0.3 : 0);

/** The board has changed: other words, read beyond doubt, fit this sample far better than the name that was followed here. */
function isOutread(candidate: Candidate, others: readonly Candidate[]): boolean {
  return (
    candidate.likeness < 0.8 &&
    others.some(
      ({ claim, likeness, box }) => claim.confidence > 0.98 && likeness > 0.95 && overlapOf(box, candidate.box) > 0.5,
    )
  );
}

/** Two copies of one brand, or two brands, that claim the same place. Of two lines there, one was followed wrongly. */
function clash(one: Candidate, other: Candidate): boolean {
  if (one.claim.name === other.claim.name) return coverOf(one.box, other.box) > 0.4;
  const followedWrongly = one.claim.source === 'ocr' && other.claim.source === 'ocr' && one.claim.n !== other.claim.n;
  return followedWrongly ? coverOf(one.box, other.box) > 0.5 : overlapOf(one.box, other.box) > 0.45;
}

/** One name for each place in a sample. A listed brand goes before unlisted text, and both before a line that was not read. */
function settleSample(candidates: Candidate[]): Candidate[] {
  const byKind = groupBy(
    candidates.sort((a, b) => rank(b) - rank(a)),
    ({ claim }) => claim.kind,
  );
  const [brands, unlisted, unresolved] = (['brand', 'unlisted', 'unresolved'] as const).map(
    (kind) => byKind.get(kind) ?? [],
  );
  const kept: Candidate[] = [];
  for (const candidate of brands.filter((brand) => !isOutread(brand, unlisted))) {
    const rival = kept.find((other) => clash(other, candidate));
    if (!rival) kept.push(candidate);
    else if (rival.asset === 'unknown' || (rival.claim.name === candidate.claim.name && candidate.asset === 'graphic'))
      rival.asset = candidate.asset;
  }
  const isFree = (candidate: Candidate) => kept.every(({ box }) => coverOf(box, candidate.box) < 0.5);
  for (const candidate of unlisted) if (isFree(candidate)) kept.push(candidate);
  // These may overlap each other: that is how the lines of one track find one another later.
  return [...kept, ...unresolved.filter(isFree)];
}

/** Turns the claims of the looks in and around samples `first` to `end - 1` into what was on screen in those samples. */
export function settleClaims(claims: readonly Claim[], first: number, end: number, reachSamples: number): Appearance[] {
  const candidates = claims
    .filter((claim) => isBacked(claim, claims, reachSamples))
    .flatMap((claim) =>
      claim.places.filter(({ n }) => n >= first && n < end).map((place) => ({ ...place, claim, asset: claim.asset })),
    );
  const kept = [...bySample(candidates)].sort(([a], [b]) => a - b).flatMap(([, sample]) => settleSample(sample));
  return [...groupBy(kept, ({ claim }) => `${claim.kind} ${claim.name}`).values()].map((group) => ({
    kind: group[0].claim.kind,
    name: group[0].claim.name,
    sightings: group.map(({ n, box, likeness, asset, claim }): Sighting => {
      const [confidence, clarity] = [claim.confidence, claim.clarity * likeness].map((value) =>
        Number(value.toFixed(3)),
      );
      return { n, box, confidence, clarity, asset, source: claim.source, found: n === claim.n };
    }),
  }));
}
