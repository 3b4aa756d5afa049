import { InputError } from '../../schema/errors.js';
import type { Part } from '../../schema/parts.js';
import type { DownloadOptions } from './download.js';
import { adviceOn, inCache, isUsableFile, onPath, type PartPlaces } from './locate.js';

async function localCopy(part: Part, places: PartPlaces): Promise<string | undefined> {
  const configured = places.configured(part);
  if (!configured) return inCache(part, places.cache) ?? onPath(part, places);
  if (isUsableFile(part, configured)) return configured;
  throw new InputError(
    `There is no ${part.program ? 'program' : 'file'} at ${configured}: ${adviceOn(part)}, or unset it.`,
  );
}

/** The parts' paths, in order: from the setting, the cache or PATH, or else downloaded. */
export async function obtainParts(parts: Part[], options: DownloadOptions): Promise<string[]> {
  const paths = await Promise.all(parts.map((part) => localCopy(part, options)));
  const missing = parts.filter((_, index) => !paths[index]);
  // Loaded late, so that a warm start does not pay for it.
  const downloaded = missing.length ? await (await import('./download.js')).downloadParts(missing, options) : [];
  return parts.map((part, index) => paths[index] ?? downloaded[missing.indexOf(part)]);
}
