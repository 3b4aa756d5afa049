import { basename, join } from 'node:path';
import { InputError } from '../schema/errors.js';
import type { Piece } from '../schema/media.js';
import type { Ffmpeg } from './ffmpeg.js';
import { mendClock } from './sample-video.js';
import { withScratch } from './scratch.js';
import { findJson, fingerprint, hashStream, type Location, putJson, type Stores } from './store.js';

export interface MediaTools {
  stores: Stores;
  ffmpeg: Ffmpeg;
}

/**
 * Throws unless the piece's file still holds what it held. A copy to another store has another stamp, so then the
 * content decides. Its hash is kept, and no later range reads the whole file again.
 */
export async function checkSource(
  stores: Stores,
  { root, key, stamp, content_hash }: Piece,
  signal?: AbortSignal,
): Promise<void> {
  const info = await stores[root].head(key);
  if (!info) throw new InputError(`${basename(key)} was removed after the job started`);
  if (info.stamp === stamp) return;
  const noteKey = `hashes/${fingerprint([root, key, info.stamp])}.json`;
  let hash = await findJson<string>(stores.out, noteKey);
  if (!hash) {
    hash = await hashStream(await stores[root].read(key), signal);
    await putJson(stores.out, noteKey, hash);
  }
  if (hash !== content_hash) throw new InputError(`${basename(key)} was changed after the job started`);
}

/** From where ffmpeg reads a piece. If its clock jumps, that is a mended copy, which is made when first needed. */
export async function locateSource(
  { stores, ffmpeg }: MediaTools,
  piece: Piece,
  { withSound = false, signal }: { withSound?: boolean; signal?: AbortSignal },
): Promise<Location> {
  await checkSource(stores, piece, signal);
  const original = await stores[piece.root].locate(piece.key);
  if (!piece.probe.clock_jumps) return original;
  const key = `mended/${piece.content_hash.slice(0, 24)}${withSound ? '-sound' : ''}.ts`;
  if (!(await stores.out.head(key))) {
    await withScratch(async (folder) => {
      await mendClock(ffmpeg, original, join(folder, 'mended'), withSound, signal);
      await stores.out.putFile(key, join(folder, 'mended'), signal);
    });
  }
  return stores.out.locate(key);
}

/** Makes a mended copy ahead of a job, whose ranges would otherwise each make it at once. */
export async function prepareSource(tools: MediaTools, piece: Piece, signal?: AbortSignal): Promise<void> {
  if (piece.probe.clock_jumps) await locateSource(tools, piece, { signal });
}
