import { BLOCK_SECONDS } from '../../schema/blocks.js';
import { type BoardLine, type Field, samplesOf } from '../../schema/footage.js';
import type { Region, TrackedLine, TrackedMark } from '../../schema/sightings.js';
import { MatchBrandsConfig } from '../../schema/stages/brands.js';
import { BlocksOutput } from '../../schema/stages/frames.js';
import { around, blocksOf, recent } from '../engine/blocks.js';
import { type Context, splitStage } from '../engine/stage.js';
import { Footage } from '../frames/footage.js';
import { PLAYER } from './detect-objects.js';
import { latestOf } from './latest.js';
import { type Claim, claimsOf } from './names/claims.js';
import { Lexicon } from './names/lexicon.js';
import { settleClaims } from './names/settle.js';
import { standingIn } from './tracking/trails.js';

/** Reads what the looks of a block claim to show. */
function claimReader(context: Context<MatchBrandsConfig>): (block: number) => Promise<Claim[]> {
  const { display } = new Footage(context).sampling;
  const lexicon = new Lexicon(context.brands, context.config.tolerance);
  const linesOf = blocksOf<TrackedLine>(context, 'track_regions');
  const marksOf = blocksOf<TrackedMark>(context, 'match_logos');
  const fieldsOf = blocksOf<Field>(context, 'field_segmentation');
  const boardsOf = blocksOf<BoardLine>(context, 'detect_edges');
  const regionsOf = blocksOf<Region>(context, 'detect_objects');
  return recent(3, async (block) => {
    const [lines, marks, fields, boards, regions] = await Promise.all([
      linesOf(block),
      marksOf(block),
      fieldsOf(block),
      boardsOf(block),
      regionsOf(block),
    ]);
    const nearby = await around(linesOf, block);
    return [...new Set([...lines, ...marks].map(({ n }) => n))].flatMap((n) => {
      const here = <Item extends { n: number }>(items: Item[]) => items.filter((item) => item.n === n);
      const players = here(regions)
        .filter(({ label }) => label === PLAYER)
        .map(({ box }) => box);
      const look = {
        display,
        standing: standingIn(n, nearby),
        players,
        lines: here(lines),
        marks: here(marks),
        field: here(fields)[0],
        boardLines: here(boards),
      };
      return claimsOf(look, lexicon, context.config.count_channel_marks);
    });
  });
}

export const matchBrands = splitStage({
  name: 'match_brands',
  description: 'Finds the listed names in what was read, and settles which brand is where in each sample.',
  queue: 'cpu',
  inputs: ['extract_frames', 'detect_objects', 'track_regions'],
  optionalInputs: ['field_segmentation', 'detect_edges', 'match_logos'],
  config: MatchBrandsConfig,
  output: BlocksOutput,
  version: 1,
  cost: 1,
  sharesWork: true,
  usesBrands: true,
  dependsOn: ({ brands }) => brands,
  async *run(context, blocks) {
    const { sampling } = new Footage(context);
    const claims = claimReader(context);
    for (const block of blocks) {
      const data = settleClaims(
        await around(claims, block),
        ...samplesOf(block, sampling),
        BLOCK_SECONDS * sampling.rate,
      );
      const finds = (kind: string) =>
        data.flatMap((each) => (each.kind === kind ? each.sightings.filter(({ found }) => found) : [])).length;
      const brands = data.flatMap(({ kind, name: label, sightings }) =>
        kind === 'brand' ? sightings.filter(({ found }) => found).map((each) => ({ ...each, label })) : [],
      );
      yield {
        block,
        data,
        latest: latestOf(brands, sampling.rate),
        stats: { matches: finds('brand'), unlisted: finds('unlisted'), unresolved: finds('unresolved') },
      };
    }
  },
});
