import { basename, join } from 'node:path';
import type { Ffmpeg } from '../media/ffmpeg.js';
import { probeFile } from '../media/probe.js';
import { mendClock } from '../media/sample-video.js';
import { withScratch } from '../media/scratch.js';
import { fingerprint, hashFile } from '../media/store.js';
import type { Probe, Timeline } from '../schema/media.js';
import type { Engine } from './engine.js';

/** A file of this host that has been found usable. */
export interface Source {
  path: string;
  name: string;
  contentHash: string;
  probe: Probe;
}

export async function inspectSource(ffmpeg: Ffmpeg, path: string, signal?: AbortSignal): Promise<Source> {
  const probe = await probeFile(ffmpeg, path, signal);
  return { path, name: basename(path), probe, contentHash: await hashFile(path, signal) };
}

/** Puts the file under `MEDIA_IN`, where any worker can read it, and gives the timeline that is all of it. */
export async function importSource(
  { db, stores }: Pick<Engine, 'db' | 'stores'>,
  ffmpeg: Ffmpeg,
  source: Source,
): Promise<Timeline> {
  const { path, name, probe, contentHash: content_hash } = source;
  const key = `imports/${content_hash.slice(0, 24)}/${name}`;
  let [asset, stored] = await Promise.all([db.mediaAssets.byKey(key), stores.in.head(key)]);
  // The stored file may be a hard link to one that has since been written over.
  if (!asset || asset.stamp !== stored?.stamp) {
    await withScratch(async (folder) => {
      if (probe.clock_jumps) await mendClock(ffmpeg, path, join(folder, 'mended'));
      await stores.in.putFile(key, probe.clock_jumps ? join(folder, 'mended') : path);
    });
    stored = await stores.in.head(key);
    if (!stored) throw new Error(`${key} was removed from MEDIA_IN`);
    asset = await db.mediaAssets.save({ key, content_hash, probe, stamp: stored.stamp, size_bytes: stored.sizeBytes });
  }
  // Its id comes from the content, so the same match under another name finds its frames and readings again.
  const pieces = [{ root: 'in' as const, key, content_hash, stamp: asset.stamp, offset: 0, probe }];
  const timeline = { id: fingerprint([content_hash]), name, pieces };
  await db.timelines.save(timeline);
  return timeline;
}
