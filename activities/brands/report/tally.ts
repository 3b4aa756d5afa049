import { areaOf, centreOf, rectQuad, sharedArea } from '../../../media/quads.js';
import { edgeSeconds } from '../../../schema/footage.js';
import { Asset, type BrandReport, type QualityWeights } from '../../../schema/report.js';
import type { Sighting } from '../../../schema/sightings.js';
import type { Sampling } from '../../../schema/stages/frames.js';
import { type Run, secondsOf } from './runs.js';

/** A brand that fills this share of the picture, in percent, gets full marks for size. */
const FULL_SIZE_PERCENT = 2;
const SPOT_SECONDS = 30;

export interface CountedRun extends Run {
  /** The sighting that makes the best evidence. */
  best?: Sighting;
  confidence: number;
  samplesByAsset: Map<Asset, number>;
}

export const round = (value: number, digits = 3): number => Number(value.toFixed(digits));

/** One that was read where it stands makes the best evidence, and then one in a full-size frame. */
export function evidenceWorth({ n, found, confidence, clarity, box }: Sighting, steps: number): number {
  return (found ? 2e6 : n % steps === 0 ? 1e6 : 0) + confidence ** 4 * (0.2 + clarity) * Math.sqrt(areaOf(box));
}

/** Adds up one brand's figures, sample by sample. */
export class Tally {
  readonly runs: CountedRun[];
  private next = 0;
  /** A bridged gap counts as the sample before it did. */
  private held: Sighting[] = [];
  private peakArea = 0;
  private readonly times = { logo: 0, solus: 0, centre: 0 };
  private readonly byAsset = new Map<Asset, number>();
  /** Means are over samples, so that a picture, which lasts no time, has them too. */
  private readonly sums = { samples: 0, share: 0, area: 0, size: 0, position: 0, clarity: 0 };

  constructor(
    runs: readonly Run[],
    private readonly sampling: Sampling,
  ) {
    this.runs = runs.map((run) => ({ ...run, confidence: 0, samplesByAsset: new Map() }));
  }

  get seconds(): number {
    return this.runs.reduce((sum, run) => sum + secondsOf(run, this.sampling), 0);
  }

  /** Samples must be asked for in order. */
  inView(n: number): boolean {
    while (this.runs[this.next]?.end <= n) this.next++;
    return this.runs[this.next]?.first <= n;
  }

  /** Counts a sample for which `inView` was just true. */
  add(n: number, sightings: Sighting[] | undefined, brandsInView: number): void {
    const { display, steps } = this.sampling;
    const run = this.runs[this.next];
    for (const sighting of sightings ?? []) {
      if (!run.best || evidenceWorth(sighting, steps) > evidenceWorth(run.best, steps)) run.best = sighting;
      run.confidence = Math.max(run.confidence, sighting.confidence);
    }
    this.held = sightings ?? this.held;
    const screen = rectQuad({ x: 0, y: 0, ...display });
    const copies = this.held
      .map((copy) => ({
        ...copy,
        area: Math.max(1e-6, (100 * sharedArea(copy.box, screen)) / areaOf(screen)),
        offset: centreOf(copy.box).map((value, axis) => Math.abs(value / [display.width, display.height][axis] - 0.5)),
      }))
      .sort((a, b) => b.area - a.area);
    const area = copies.reduce((sum, copy) => sum + copy.area, 0);
    const mean = (of: (copy: (typeof copies)[number]) => number) =>
      copies.reduce((sum, copy) => sum + of(copy) * copy.area, 0) / area;
    const asset = copies.find((copy) => copy.asset !== 'unknown')?.asset ?? 'unknown';

    const seconds = edgeSeconds(n + 1, this.sampling) - edgeSeconds(n, this.sampling);
    this.times.logo += seconds * copies.length;
    if (brandsInView === 1) this.times.solus += seconds;
    if (copies.some(({ offset }) => Math.max(...offset) <= 1 / 6)) this.times.centre += seconds;
    this.byAsset.set(asset, (this.byAsset.get(asset) ?? 0) + seconds);
    run.samplesByAsset.set(asset, (run.samplesByAsset.get(asset) ?? 0) + 1);
    this.peakArea = Math.max(this.peakArea, Math.min(100, area));
    this.sums.samples++;
    this.sums.share += 1 / brandsInView;
    this.sums.area += Math.min(100, area);
    this.sums.size += Math.min(1, Math.sqrt(area / FULL_SIZE_PERCENT));
    this.sums.position += mean(({ offset }) => Math.max(0, 1 - Math.hypot(...offset) * Math.SQRT2));
    this.sums.clarity += mean(({ clarity }) => clarity);
  }

  /** `voice` is its share of all brands' time. */
  figures(voice: number, weights: QualityWeights, spotPrice: number | null): Omit<BrandReport, 'name' | 'exposures'> {
    const { sums, times, sampling } = this;
    const seconds = round(this.seconds);
    const mean = (sum: number) => (sums.samples > 0 ? round(sum / sums.samples, 4) : null);
    const weighted =
      weights.size * sums.size +
      weights.position * sums.position +
      weights.clarity * sums.clarity +
      weights.clutter * sums.share;
    const quality = mean(weighted / (weights.size + weights.position + weights.clarity + weights.clutter));
    const value = spotPrice === null ? null : (seconds / SPOT_SECONDS) * spotPrice;
    return {
      seconds,
      percent_of_programme: sampling.still
        ? 100 * this.runs.length
        : Math.min(100, round((100 * this.seconds) / sampling.duration)),
      longest_seconds: round(this.runs.reduce((longest, run) => Math.max(longest, secondsOf(run, sampling)), 0)),
      logo_seconds: Math.max(seconds, round(times.logo)),
      solus_seconds: Math.min(seconds, round(times.solus)),
      share_of_voice: voice,
      share_of_frame: mean(sums.share),
      mean_area_percent: mean(sums.area),
      peak_area_percent: sums.samples > 0 ? round(this.peakArea, 4) : null,
      centre_seconds: Math.min(seconds, round(times.centre)),
      clarity: mean(sums.clarity),
      by_asset: Object.fromEntries(
        Asset.options.map((asset) => [asset, round(this.byAsset.get(asset) ?? 0)]),
      ) as Record<Asset, number>,
      spoken_mentions: null,
      quality,
      full_value: value === null ? null : round(value, 2),
      weighted_value: value === null ? null : round(value * (quality ?? 0), 2),
    };
  }
}
