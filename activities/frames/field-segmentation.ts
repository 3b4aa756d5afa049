import { packMask } from '../../media/masks.js';
import { FIELD_SIDE_PX } from '../../media/opencv/field.js';
import { fitWithin } from '../../media/picture.js';
import { scaleRect } from '../../media/quads.js';
import type { Field, Moment } from '../../schema/footage.js';
import { BlocksOutput, FieldConfig } from '../../schema/stages/frames.js';
import { blocksOf } from '../engine/blocks.js';
import { splitStage } from '../engine/stage.js';
import { inferenceOf } from '../inference.js';
import { Footage } from './footage.js';

export const fieldSegmentation = splitStage({
  name: 'field_segmentation',
  description: 'Finds the playing surface, and the players and mats on it, in each frame that will be read.',
  queue: 'cpu',
  inputs: ['extract_frames', 'filter_scenes'],
  config: FieldConfig,
  output: BlocksOutput,
  passesMasks: true,
  version: 1,
  cost: 4,
  async *run(context, blocks) {
    const inference = await inferenceOf(context);
    const footage = new Footage(context);
    const moments = blocksOf<Moment>(context, 'filter_scenes');
    const size = fitWithin(footage.sampling.display, FIELD_SIDE_PX);
    const scale = footage.sampling.display.width / size.width;
    for (const block of blocks) {
      const data: Field[] = [];
      for (const { n, look } of await moments(block)) {
        const field = look && (await inference.findField(await footage.full(n, size), context.config));
        if (!field) continue;
        data.push({
          n,
          outline: field.outline.map(([x, y]) => [x * scale, y * scale]),
          plain: packMask(field.plain),
          figures: field.figures.map((rect) => scaleRect(rect, scale)),
          marks: field.marks.map((rect) => scaleRect(rect, scale)),
        });
      }
      yield { block, data, stats: { fields: data.length } };
    }
  },
});
