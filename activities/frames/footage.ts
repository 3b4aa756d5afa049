import { decodePicture } from '../../media/picture.js';
import { Pyramid } from '../../media/pyramid.js';
import { blockKey } from '../../schema/blocks.js';
import { blockOf, type Frame, samplesOf } from '../../schema/footage.js';
import type { Picture, Size } from '../../schema/geometry.js';
import { Sampling } from '../../schema/stages/frames.js';
import { blocksOf, recent } from '../engine/blocks.js';
import type { Context } from '../engine/stage.js';

/** Reads the frame cache that `extract_frames` filled. */
export class Footage {
  readonly sampling: Sampling;
  readonly key: string;
  readonly frames: (block: number) => Promise<Frame[]>;
  /** A sample in grey at several sizes; undefined where the video has none. Three blocks' worth stay decoded. */
  readonly small: (n: number) => Promise<Pyramid | undefined>;

  constructor(private readonly context: Context) {
    const input = context.inputs.extract_frames;
    if (!input) throw new Error(`${context.stage} does not have extract_frames among its inputs`);
    this.key = input.key;
    this.sampling = Sampling.parse(input.output);
    this.frames = blocksOf<Frame>(context, 'extract_frames');
    this.small = recent(3 * samplesOf(0, this.sampling)[1] + 8, async (n) => {
      const jpeg = await this.jpeg(n, 'small');
      return jpeg && new Pyramid(await decodePicture(jpeg, 1));
    });
  }

  private async jpeg(n: number, kind: 'small' | 'full'): Promise<Buffer | undefined> {
    this.context.signal.throwIfAborted();
    const block = blockOf(n, this.sampling);
    const range = (await this.frames(block)).find((frame) => frame.n === n)?.[kind];
    return range && this.context.stores.out.get(blockKey(this.key, block, 'pack'), range);
  }

  /** The small frame of a sample that is known to have one, as each look does. */
  async grey(n: number): Promise<Pyramid> {
    const pyramid = await this.small(n);
    if (!pyramid) throw new Error(`Sample ${n} has no small frame`);
    return pyramid;
  }

  /** A full-size sample in colour, or shrunk to `size`. */
  async full(n: number, size?: Size): Promise<Picture> {
    const jpeg = await this.jpeg(n, 'full');
    if (!jpeg) throw new Error(`Sample ${n} was not kept at full size`);
    return decodePicture(jpeg, 3, size);
  }

  /** A sample at full size where it was kept so, and otherwise its small frame, as RGB. */
  async best(n: number): Promise<Picture> {
    const jpeg = (await this.jpeg(n, 'full')) ?? (await this.jpeg(n, 'small'));
    if (!jpeg) throw new Error(`Sample ${n} has no picture`);
    return decodePicture(jpeg);
  }
}
