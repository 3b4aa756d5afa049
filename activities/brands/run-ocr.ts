import { decodePicture, resizePicture } from '../../media/picture.js';
import { cut } from '../../media/warp.js';
import { COLUMN_PX } from '../../models/ocr/recognise.js';
import { blockKey } from '../../schema/blocks.js';
import type { Picture } from '../../schema/geometry.js';
import type { Crop, Line, Reading, Sheet } from '../../schema/sightings.js';
import { RunOcrConfig } from '../../schema/stages/brands.js';
import { BlocksOutput } from '../../schema/stages/frames.js';
import { blocksOf } from '../engine/blocks.js';
import { splitStage } from '../engine/stage.js';
import { Footage } from '../frames/footage.js';
import { inferenceOf } from '../inference.js';

const SURE = 0.95;
const WIDENED = 1.6;

type Read = (picture: Picture) => Promise<Reading>;

/** Each reading of a region, up to the first that is sure. Only the brand list can tell which doubtful one is right. */
async function readRegion(sheet: Picture, crops: Crop[], read: Read, secondTry: boolean) {
  const readings: (Reading & Omit<Crop, 'rect'>)[] = [];
  for (const widening of secondTry ? [1, WIDENED] : [1]) {
    for (const { rect, ...crop } of crops) {
      const picture = cut(sheet, rect.x, rect.y, rect);
      const width = Math.round((rect.width * widening) / COLUMN_PX) * COLUMN_PX;
      const reading = {
        ...crop,
        ...(await read(widening === 1 ? picture : await resizePicture(picture, { width, height: rect.height }))),
      };
      if (reading.confidence >= SURE && reading.text.length > 2) return secondTry ? [...readings, reading] : [reading];
      readings.push(reading);
    }
  }
  return readings;
}

export const runOcr = splitStage({
  name: 'run_ocr',
  description: 'Reads each crop, and keeps the runner-up for each character.',
  queue: 'gpu',
  inputs: ['extract_frames', 'preprocess'],
  config: RunOcrConfig,
  output: BlocksOutput,
  version: 1,
  cost: 20,
  async *run(context, blocks) {
    const secondTry = context.config.second_try || new Footage(context).sampling.still;
    const sheetsOf = blocksOf<Sheet>(context, 'preprocess');
    const inference = await inferenceOf(context);
    context.note(await inference.describe('textRecogniser'));
    const read: Read = (picture) => inference.readLine(picture);
    for (const block of blocks) {
      const data: Line[] = [];
      for (const { n, jpeg, regions } of await sheetsOf(block)) {
        const pack = blockKey(context.inputs.preprocess?.key ?? '', block, 'pack');
        const sheet = await decodePicture(await context.stores.out.get(pack, jpeg));
        for (const crops of regions) {
          for (const reading of await readRegion(sheet, crops, read, secondTry))
            data.push({ id: `${n}.${data.length}`, n, ...reading });
        }
      }
      yield { block, data, stats: { lines: data.length } };
    }
  },
});
