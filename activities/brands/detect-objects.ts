import { roundQuad, scaleQuad } from '../../media/quads.js';
import { hashFile } from '../../media/store.js';
import type { Inference } from '../../models/inference/types.js';
import { InputError } from '../../schema/errors.js';
import type { BoardLine, Field, Moment } from '../../schema/footage.js';
import type { Detection, Picture, Size } from '../../schema/geometry.js';
import type { Region } from '../../schema/sightings.js';
import { DetectObjectsConfig } from '../../schema/stages/brands.js';
import { BlocksOutput } from '../../schema/stages/frames.js';
import { blocksOf } from '../engine/blocks.js';
import { type Context, splitStage } from '../engine/stage.js';
import { Footage } from '../frames/footage.js';
import { inferenceOf } from '../inference.js';
import { detectorPath } from './search/detector-path.js';
import { findText } from './search/find-text.js';
import { News } from './search/news.js';
import { passesOf } from './search/passes.js';
import { withoutPlayers } from './search/windows.js';

/** The label of a region that holds a person. */
export const PLAYER = 'player';

/** What the user's own detector finds, each class under the name that the profile maps it to. */
async function findObjects(
  { config, key, job, settings }: Context<DetectObjectsConfig>,
  inference: Inference,
  frame: Picture,
  display: Size,
): Promise<Detection[]> {
  if (!config.yolo_model) return [];
  const yolo = { path: detectorPath(config.yolo_model, job, settings), version: key };
  const names = new Map(Object.entries(config.yolo_classes));
  return (await inference.detectObjects(yolo, frame, { minScore: config.yolo_min_score, maxOverlap: 0.5 }))
    .map(({ box, score, label = '' }) => ({
      box: scaleQuad(box, display.width / frame.width),
      score,
      label: names.get(label) ?? label,
    }))
    .filter(({ label }) => label !== 'ignore');
}

export const detectObjects = splitStage({
  name: 'detect_objects',
  description: 'Finds lines of text, and whatever your own YOLO model knows.',
  queue: 'gpu',
  inputs: ['extract_frames', 'filter_scenes'],
  optionalInputs: ['field_segmentation', 'detect_edges'],
  config: DetectObjectsConfig,
  output: BlocksOutput,
  version: 1,
  cost: 24,
  dependsOn: ({ config: { yolo_model }, job }, settings) =>
    yolo_model &&
    hashFile(detectorPath(yolo_model, job, settings)).catch(() => {
      throw new InputError(`detect_objects.yolo_model: ${yolo_model} can't be read`);
    }),
  async *run(context, blocks) {
    const footage = new Footage(context);
    const { display, still } = footage.sampling;
    const config = { ...context.config, thorough: context.config.thorough || still };
    const moments = blocksOf<Moment>(context, 'filter_scenes');
    const fields = blocksOf<Field>(context, 'field_segmentation');
    const lines = blocksOf<BoardLine>(context, 'detect_edges');
    const inference = await inferenceOf(context);
    context.note(await inference.describe('textDetector'));
    const detect = (picture: Picture) => inference.detectText(picture, config.min_score);

    for (const block of blocks) {
      const data: Region[] = [];
      const news = new News(display);
      let megapixels = 0;
      for (const { n, look } of await moments(block)) {
        if (!look) continue;
        const field = (await fields(block)).find((each) => each.n === n);
        const boardLines = (await lines(block)).filter((line) => line.n === n);
        const passes = passesOf({ display, look, field, boardLines }, config);
        if (passes.length === 0 && look.kind !== 'first' && !config.yolo_model) continue;
        const frame = await footage.full(n);
        const text = await findText(frame, display, passes, detect, config.thorough);
        const lettering = boardLines.length > 0 && field ? withoutPlayers(text, field, display) : text;
        const found = [
          ...news.among(lettering, look, (await footage.grey(n)).level(0)),
          ...(await findObjects(context, inference, frame, display)),
        ];
        data.push(
          ...found.map(({ box, score, label }) => ({ n, box: roundQuad(box), score: Number(score.toFixed(3)), label })),
        );
        megapixels += passes.reduce((sum, { size }) => sum + (size.width * size.height) / 1e6, 0);
      }
      const objects = data.filter(({ label }) => label !== undefined).length;
      yield { block, data, stats: { regions: data.length - objects, objects, megapixels } };
    }
  },
});
