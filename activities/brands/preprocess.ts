import { encodeJpeg } from '../../media/picture.js';
import { roundQuad } from '../../media/quads.js';
import { paste } from '../../media/warp.js';
import { LINE_HEIGHT_PX } from '../../models/ocr/recognise.js';
import { blockKey } from '../../schema/blocks.js';
import type { Picture, Quad, Size } from '../../schema/geometry.js';
import type { Crop, Region, Sheet } from '../../schema/sightings.js';
import { PreprocessConfig } from '../../schema/stages/brands.js';
import { BlocksOutput } from '../../schema/stages/frames.js';
import { blocksOf, bySample } from '../engine/blocks.js';
import { Pack } from '../engine/pack.js';
import { splitStage } from '../engine/stage.js';
import { Footage } from '../frames/footage.js';
import { clarityOf, cropSize, evenContrast, MAX_CROP_WIDTH_PX, straighten, waysToRead } from './search/crops.js';

/** Lays the crops of one frame out on shelves, so that they are stored as one picture. */
function layOut(
  frame: Picture,
  display: Size,
  regions: Quad[][],
  config: PreprocessConfig,
): { sheet: Picture; crops: Crop[][] } {
  const placed: [Picture, number, number][] = [];
  let [x, y, width] = [0, 0, 0];
  const place = (box: Quad): Crop => {
    const size = cropSize(box, config.stretch);
    if (x + size.width > MAX_CROP_WIDTH_PX) [x, y] = [0, y + LINE_HEIGHT_PX];
    const picture = straighten(frame, display, box, size);
    const crop = { box: roundQuad(box), rect: { x, y, ...size }, clarity: clarityOf(picture) };
    if (config.even_contrast) evenContrast(picture);
    placed.push([picture, x, y]);
    width = Math.max(width, (x += size.width));
    return crop;
  };
  const crops = regions.map((ways) => ways.map(place));
  const height = y + LINE_HEIGHT_PX;
  const sheet: Picture = { width, height, channels: 3, data: new Uint8Array(width * height * 3) };
  for (const [picture, left, top] of placed) paste(sheet, picture, left, top);
  return { sheet, crops };
}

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
        const { sheet, crops } = layOut(await footage.full(n), display, ways, context.config);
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
