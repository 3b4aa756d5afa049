import { createHash } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../schema/errors.js';
import { type Asset, type Ingest, pieceOfAsset } from './ingest.js';
import { probeMedia } from './probe.js';
import { withScratch } from './scratch.js';
import { prepareSource } from './source.js';
import { hashStream } from './store.js';

/**
 * Stores and registers a file, once all of it has come and it has been found usable. Its folder is named after its
 * content, so two files of one name never meet.
 */
export function uploadAsset(ingest: Ingest, name: string, bytes: AsyncIterable<Buffer>): Promise<Asset> {
  const { stores, ffmpeg, assets } = ingest;
  return withScratch(async (folder) => {
    const [path, hash] = [join(folder, 'upload'), createHash('sha256')];
    async function* hashed() {
      for await (const chunk of bytes) {
        hash.update(chunk);
        yield chunk;
      }
    }
    await writeFile(path, hashed());
    const probe = await probeMedia(ffmpeg, path).catch((error: unknown) => {
      throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
    });
    const content_hash = hash.digest('hex');
    const key = `uploads/${content_hash.slice(0, 24)}/${name}`;
    if (!(await stores.in.head(key))) await stores.in.putFile(key, path);
    else if ((await hashStream(await stores.in.read(key))) !== content_hash) {
      throw new InputError(`another file is stored as ${key}: choose another name`);
    }
    const stored = await stores.in.head(key);
    if (!stored) throw new Error(`${key} was removed from MEDIA_IN`);
    const facts = { key, content_hash, probe, stamp: stored.stamp, size_bytes: stored.sizeBytes };
    await prepareSource(ingest, pieceOfAsset(facts));
    return assets.save(facts);
  });
}
