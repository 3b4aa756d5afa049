import { roundQuad, scaleQuad } from '../../media/quads.js';
import { foldName } from '../../schema/brands.js';
import type { Moment } from '../../schema/footage.js';
import type { Region, TrackedMark } from '../../schema/sightings.js';
import { DetectObjectsConfig, MatchLogosConfig } from '../../schema/stages/brands.js';
import { BlocksOutput } from '../../schema/stages/frames.js';
import { blocksOf } from '../engine/blocks.js';
import { splitStage, type Task } from '../engine/stage.js';
import { Footage } from '../frames/footage.js';
import { DEFAULT_MIN_SCORE, findLogos, learnLogo, type Logo } from './logos/find.js';
import { clarityOf, cropSize, straighten } from './search/crops.js';
import { Tracker } from './tracking/tracker.js';

const examplesOf = ({ brands }: Pick<Task, 'brands'>) =>
  brands.flatMap(({ name, logos }) => logos.map((key) => ({ name, key })));

const hasOwnDetector = ({ configs }: Pick<Task, 'configs'>) =>
  DetectObjectsConfig.parse(configs.detect_objects ?? {}).yolo_model !== null;

/** The examples of the latest job, which a process would otherwise learn again for each range. */
let learnt = new Map<string, Promise<Logo>>();

export const matchLogos = splitStage({
  name: 'match_logos',
  description: "Finds and follows the brands' example pictures, and the classes of your own detector that are brands.",
  queue: 'cpu',
  inputs: ['extract_frames', 'filter_scenes'],
  optionalInputs: ['detect_objects'],
  config: MatchLogosConfig,
  output: BlocksOutput,
  version: 1,
  cost: 3,
  sharesWork: true,
  usesBrands: true,
  dependsOn: (task) => (hasOwnDetector(task) ? task.brands : examplesOf(task)),
  skip: (task) => (examplesOf(task).length > 0 || hasOwnDetector(task) ? undefined : 'no brand has an example picture'),
  async *run(context, blocks) {
    const footage = new Footage(context);
    const { display, still } = footage.sampling;
    const tracker = new Tracker(context, footage, context.config.min_likeness);
    const moments = blocksOf<Moment>(context, 'filter_scenes');
    const regionsOf = blocksOf<Region>(context, 'detect_objects');
    const examples = examplesOf(context);
    learnt = new Map(examples.map(({ key }) => [key, learnt.get(key) ?? context.stores.out.get(key).then(learnLogo)]));
    const logos = await Promise.all(examples.map(({ key }) => learnt.get(key) as Promise<Logo>)).catch(
      (error: unknown) => {
        learnt.clear();
        throw error;
      },
    );
    const options = { minScore: context.config.min_score ?? DEFAULT_MIN_SCORE, thorough: still };
    const byClass = new Map(
      context.brands.flatMap(({ name, aliases }) => [name, ...aliases].map((each) => [foldName(each), name])),
    );

    for (const block of blocks) {
      const data: TrackedMark[] = [];
      for (const { n, look } of await moments(block)) {
        if (!look) continue;
        const frame = await footage.full(n);
        const pictured = (logos.length > 0 ? await findLogos(frame, logos, options) : []).map(
          ({ box, score, logo }) => ({
            brand: examples[logo].name,
            box: roundQuad(scaleQuad(box, display.width / frame.width)),
            score,
          }),
        );
        const detected = (await regionsOf(block)).flatMap(({ label, ...region }) => {
          const brand = region.n === n && label !== undefined && byClass.get(foldName(label));
          return brand ? [{ ...region, brand }] : [];
        });
        for (const mark of [...pictured, ...detected]) {
          const clarity = clarityOf(straighten(frame, display, mark.box, cropSize(mark.box, 1)));
          data.push({ ...mark, n, clarity, ...(await tracker.trail(n, mark.box)) });
        }
      }
      yield { block, data, stats: { logos: data.length } };
    }
  },
});
