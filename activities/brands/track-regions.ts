import { heightOf, lengthOf } from '../../media/quads.js';
import type { Line, TrackedLine } from '../../schema/sightings.js';
import { TrackRegionsConfig } from '../../schema/stages/brands.js';
import { BlocksOutput } from '../../schema/stages/frames.js';
import { blocksOf } from '../engine/blocks.js';
import { splitStage } from '../engine/stage.js';
import { Footage } from '../frames/footage.js';
import { latestOf } from './latest.js';
import { standStill, Tracker } from './tracking/tracker.js';

/** Scores and clocks name no one, and nor does a stray character; but what has the shape of a word may be one. */
function mayBeName({ text, confidence, box }: Line): boolean {
  if (confidence > 0.9) return /\p{L}.|.\p{L}|\d{3}/u.test(text);
  return text.length > 1 || lengthOf(box) > 2 * heightOf(box);
}

export const trackRegions = splitStage({
  name: 'track_regions',
  description: 'Follows each line that was read through the frames before and after, to time when it comes and goes.',
  queue: 'cpu',
  inputs: ['extract_frames', 'filter_scenes', 'run_ocr'],
  config: TrackRegionsConfig,
  output: BlocksOutput,
  version: 1,
  cost: 7,
  sharesWork: true,
  async *run(context, blocks) {
    const footage = new Footage(context);
    const tracker = new Tracker(context, footage, context.config.min_likeness);
    const linesOf = blocksOf<Line>(context, 'run_ocr');
    for (const block of blocks) {
      const data: TrackedLine[] = [];
      for (const line of await linesOf(block)) {
        data.push({ ...line, ...(mayBeName(line) ? await tracker.trail(line.n, line.box) : standStill(line.n)) });
      }
      const latest = latestOf(
        data.map((line) => ({ ...line, label: line.text })),
        footage.sampling.rate,
      );
      yield { block, data, latest, stats: { steps: data.flatMap(({ pieces }) => pieces.flat()).length } };
    }
  },
});
