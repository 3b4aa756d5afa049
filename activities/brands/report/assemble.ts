import { mapQuad } from '../../../media/quads.js';
import { edgeSeconds } from '../../../schema/footage.js';
import { type Asset, type BrandReport, type Exposure, type Report } from '../../../schema/report.js';
import type { Sighting } from '../../../schema/sightings.js';
import type { CompileReportConfig } from '../../../schema/stages/brands.js';
import type { Sampling } from '../../../schema/stages/frames.js';
import type { Measures } from './measure.js';
import type { Run } from './runs.js';
import { type CountedRun, round, Tally } from './tally.js';

/** Names the evidence picture of a sighting. */
type AskEvidence = (name: string, sighting: Sighting) => string;

const spanOf = ({ first, end }: Run, sampling: Sampling) => ({
  start: round(edgeSeconds(first, sampling)),
  end: round(edgeSeconds(end, sampling)),
});

/** The commonest asset that is known, unless nearly all of the run is on an unknown one. */
function mainAsset({ samplesByAsset, first, end }: CountedRun): Asset {
  const [known] = [...samplesByAsset].filter(([asset]) => asset !== 'unknown').sort((a, b) => b[1] - a[1]);
  return known && known[1] >= 0.2 * (end - first) ? known[0] : 'unknown';
}

function exposureOf(name: string, run: CountedRun, sampling: Sampling, askEvidence: AskEvidence): Exposure {
  const { best } = run;
  if (!best) throw new Error(`An exposure of ${name} has no sighting`);
  const { width, height } = sampling.display;
  return {
    ...spanOf(run, sampling),
    confidence: run.confidence,
    source: best.source,
    asset: mainAsset(run),
    box: mapQuad(best.box, ([x, y]) => [Math.min(width, Math.max(0, x)), Math.min(height, Math.max(0, y))]),
    evidence: askEvidence(name, best),
    evidence_time: round(best.n / sampling.rate),
  };
}

/** The parts of a report that come from what was measured. */
export function assemble(
  names: readonly string[],
  { tallies, gaps, unlisted }: Measures,
  sampling: Sampling,
  config: CompileReportConfig,
  askEvidence: AskEvidence,
): Pick<Report, 'gaps' | 'brands' | 'unlisted'> {
  // A picture lasts no time, so there each brand that shows has an equal voice.
  const voiceOf = (tally: Tally) => (sampling.still ? tally.runs.length : tally.seconds);
  const listed = names.map((name) => ({ name, tally: tallies.get(name) ?? new Tally([], sampling) }));
  const allVoices = listed.reduce((sum, { tally }) => sum + voiceOf(tally), 0);
  return {
    gaps: gaps.map((gap) => ({ ...spanOf(gap, sampling), reason: gap.reason })),
    brands: listed
      .sort((a, b) => round(voiceOf(b.tally)) - round(voiceOf(a.tally)))
      .map(({ name, tally }): BrandReport => ({
        name,
        exposures: tally.runs.map((run) => exposureOf(name, run, sampling, askEvidence)),
        ...tally.figures(allVoices && voiceOf(tally) / allVoices, config.weights, config.spot_price),
      })),
    unlisted: unlisted.map(({ text, seconds, best, runs }) => ({
      text,
      seconds: round(seconds),
      source: best.source,
      exposure_count: runs.length,
      evidence: askEvidence(`unlisted ${text}`, best),
    })),
  };
}
