import { FIELD_SIDE_PX } from '../../media/opencv/field.js';
import type { BoardLine, Field } from '../../schema/footage.js';
import type { Point } from '../../schema/geometry.js';
import { BlocksOutput, EdgesConfig } from '../../schema/stages/frames.js';
import { blocksOf } from '../engine/blocks.js';
import { splitStage } from '../engine/stage.js';
import { inferenceOf } from '../inference.js';
import { Footage } from './footage.js';

export const detectEdges = splitStage({
  name: 'detect_edges',
  description: 'Finds the lines on which boards stand, along the far sides of the field.',
  queue: 'cpu',
  inputs: ['extract_frames', 'field_segmentation'],
  config: EdgesConfig,
  output: BlocksOutput,
  version: 1,
  cost: 2,
  async *run(context, blocks) {
    const inference = await inferenceOf(context);
    const footage = new Footage(context);
    const fields = blocksOf<Field>(context, 'field_segmentation');
    const { display } = footage.sampling;
    for (const block of blocks) {
      const data: BoardLine[] = [];
      for (const { n, outline } of await fields(block)) {
        const pyramid = await footage.grey(n);
        const grey = pyramid.level(pyramid.levelWithin(FIELD_SIDE_PX));
        const scale = display.width / grey.width;
        const shrunk = outline.map(([x, y]): Point => [x / scale, y / scale]);
        for (const line of await inference.findBoardLines(grey, shrunk, context.config)) {
          const [from, to] = line.map(([x, y]): Point => [Math.round(x * scale), Math.round(y * scale)]);
          data.push({ n, from, to, heightPx: Math.round(context.config.band_height * display.height) });
        }
      }
      yield { block, data, stats: { board_lines: data.length } };
    }
  },
});
