import type { Pyramid } from '../../media/pyramid.js';
import { type Moment, samplesOf } from '../../schema/footage.js';
import { BlocksOutput, FilterScenesConfig } from '../../schema/stages/frames.js';
import { splitStage } from '../engine/stage.js';
import { Footage } from './footage.js';
import { chooseLooks } from './looks.js';
import { findShots, flashSamples } from './shots.js';

async function describeBlock(footage: Footage, block: number, config: FilterScenesConfig): Promise<Moment[]> {
  const { rate, steps, display, small } = footage.sampling;
  const [first, end] = samplesOf(block, footage.sampling);
  const nextFull = Math.ceil(end / steps) * steps;
  const flash = flashSamples(rate);
  const from = first - flash - 1;
  const pictures: (Pyramid | undefined)[] = [];
  for (let n = from; n <= nextFull + flash; n++) pictures.push(await footage.small(n));
  const moments = findShots(pictures, from, config.cut_likeness, flash);

  const readable = (n: number): [number, Pyramid][] => {
    const picture = pictures[n - from];
    return picture && !moments[n - from].flash ? [[n, picture]] : [];
  };
  const frames = await footage.frames(block);
  const looks = chooseLooks({
    moments,
    candidates: new Map(frames.flatMap(({ n, full }) => (full ? readable(n) : []))),
    next: readable(nextFull)[0],
    lookSamples: Math.round(config.look_seconds * rate),
    wholeSamples: Math.round(config.whole_seconds * rate),
  });
  const scale = display.width / small.width;
  return moments.slice(first - from, end - from).map((moment) => {
    const motion = moment.motion.map((value, index) => Number((index % 3 === 2 ? value * scale : value).toFixed(5)));
    return { ...moment, motion: motion as Moment['motion'], look: looks.get(moment.n) };
  });
}

export const filterScenes = splitStage({
  name: 'filter_scenes',
  description: 'Follows the camera, finds the cuts, and chooses the frames and the parts of them that need reading.',
  queue: 'cpu',
  inputs: ['extract_frames'],
  config: FilterScenesConfig,
  output: BlocksOutput,
  passesMasks: true,
  version: 1,
  cost: 6,
  sharesWork: true,
  async *run(context, blocks) {
    const footage = new Footage(context);
    for (const block of blocks) {
      const data = await describeBlock(footage, block, context.config);
      const count = (test: (moment: Moment) => unknown) => data.filter(test).length;
      const cuts = count(({ n, cut }) => cut && n > 0);
      yield {
        block,
        data,
        stats: {
          cuts,
          looks: count(({ look }) => look),
          whole_looks: count(({ look }) => look && look.kind !== 'changes'),
        },
      };
    }
  },
});
