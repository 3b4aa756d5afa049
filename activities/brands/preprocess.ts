import { encodeJpeg } from '../../media/picture.js';
import { blockKey } from '../../schema/blocks.js';
import type { Region, Sheet } from '../../schema/sightings.js';
import { PreprocessConfig } from '../../schema/stages/brands.js';
import { BlocksOutput } from '../../schema/stages/frames.js';
import { blocksOf, bySample } from '../engine/blocks.js';
import { Pack } from '../engine/pack.js';
import { splitStage } from '../engine/stage.js';
import { Footage } from '../frames/footage.js';
import { inferenceOf } from '../inference.js';
import { waysToRead } from './search/crops.js';

export const preprocess = splitStage({
  name: 'preprocess',
  description: 'Cuts each line of text from the full-size frame, then straightens, enlarges and evens it out.',
  queue: 'cpu',
  inputs: ['extract_frames', 'detect_objects'],
  config: PreprocessConfig,
  output: BlocksOutput,
  version: 1,
  cost: 4,
  async *run(context, blocks) {
    const footage = new Footage(context);
    const { display, still } = footage.sampling;
    const inference = await inferenceOf(context);
    const regionsOf = blocksOf<Region>(context, 'detect_objects');
    for (const block of blocks) {
      const [pack, data] = [new Pack(), [] as Sheet[]];
      for (const [n, regions] of bySample(await regionsOf(block))) {
        const ways = regions
          .filter(({ label }) => label === undefined)
          .sort((a, b) => b.score - a.score)
          .map(({ box }) => waysToRead(box, still))
          .filter((each) => each.length > 0)
          .slice(0, context.config.max_regions);
        if (ways.length === 0) continue;
        const { sheet, crops } = await inference.cutOut(await footage.full(n), display, ways, context.config);
        data.push({ n, jpeg: pack.add(await encodeJpeg(sheet, 92)), regions: crops });
      }
      await context.stores.out.put(blockKey(context.key, block, 'pack'), pack.bytes());
      const crops = data.flatMap(({ regions }) => regions.flat());
      yield {
        block,
        data,
        stats: { crops: crops.length, crop_columns: crops.reduce((sum, { rect }) => sum + rect.width, 0) },
      };
    }
  },
});
