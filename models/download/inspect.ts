import { existsSync } from 'node:fs';
import type { Part, PartStatus } from '../../schema/parts.js';
import { sha256Of } from './hash.js';
import { adviceOn, buildOf, cachePath, isUsableFile, onPath, type PartPlaces } from './locate.js';
import { isAtLeast, versionOf } from './programs.js';

async function find(part: Part, places: PartPlaces): Promise<Pick<PartStatus, 'path' | 'origin'>> {
  const configured = places.configured(part);
  if (configured) return { path: isUsableFile(part, configured) ? configured : undefined, origin: 'setting' };
  const build = buildOf(part);
  const cached = build && cachePath(part, build, places.cache);
  if (cached && existsSync(cached)) return { path: cached, origin: 'cache' };
  const path = await onPath(part, places);
  return { path, origin: path ? 'path' : undefined };
}

/** Checks the copy that a job would use. Downloads nothing. */
export async function inspectPart(part: Part, places: PartPlaces): Promise<PartStatus> {
  const { path, origin } = await find(part, places);
  const status = (version: string | undefined, mend?: string) => ({
    name: part.name,
    path,
    origin,
    version,
    intact: !mend,
    mend,
  });
  const advice = adviceOn(part);
  const build = buildOf(part);
  if (!path) {
    if (origin === 'setting')
      return status(undefined, `Nothing usable at ${places.configured(part)}: ${advice}, or unset it.`);
    return status(
      undefined,
      build ? `The next job downloads it; or ${advice}.` : `No download for this platform: ${advice}.`,
    );
  }
  if (origin === 'cache' || !part.program) {
    if ((await sha256Of(path).catch(() => undefined)) !== build?.sha256) {
      const mend =
        origin === 'cache' ? 'delete it, and the next job downloads it again' : `replace it, or unset ${part.setting}`;
      return status(undefined, `${path} does not have the pinned SHA-256: ${mend}.`);
    }
  }
  if (!part.program) return status(part.version);
  const version = await versionOf(path, part.program);
  if (!version) return status(undefined, `${path} does not run or tells no version: ${advice}.`);
  return isAtLeast(version, part.program.minimumVersion) ? status(version) : status(version, `Too old: ${advice}.`);
}
