import { blockKey } from '../../schema/blocks.js';
import { blockOf, type Frame, type Moment } from '../../schema/footage.js';
import type { Sampling } from '../../schema/stages/frames.js';
import { findJson, type ObjectStore } from '../store.js';

/** A frame that was searched. */
export interface StoredLook {
  n: number;
  block: number;
  jpeg(): Promise<Buffer>;
}

/** A split stage's list for one block; undefined where none is stored. */
export async function readBlock<Item>(store: ObjectStore, folder: string, block: number): Promise<Item[] | undefined> {
  return (await findJson<{ data: Item[] }>(store, blockKey(folder, block)))?.data;
}

/** Each block with a readable frame has a look, so the nearest is in the sample's own block or in a neighbour. */
export async function nearestLook(
  store: ObjectStore,
  folders: { frames: string; scenes: string },
  sampling: Sampling,
  sample: number,
): Promise<StoredLook | undefined> {
  const own = blockOf(sample, sampling);
  const blocks = [own - 1, own, own + 1].filter((block) => block >= 0);
  const moments = await Promise.all(blocks.map((block) => readBlock<Moment>(store, folders.scenes, block)));
  const looks = moments.flatMap((list = []) => list.filter(({ look }) => look).map(({ n }) => n));
  const n = looks.sort((a, b) => Math.abs(a - sample) - Math.abs(b - sample)).at(0);
  if (n === undefined) return undefined;
  const block = blockOf(n, sampling);
  const range = (await readBlock<Frame>(store, folders.frames, block))?.find((frame) => frame.n === n)?.full;
  return range && { n, block, jpeg: () => store.get(blockKey(folders.frames, block, 'pack'), range) };
}
