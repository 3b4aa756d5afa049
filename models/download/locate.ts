import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Part, PartBuild } from '../../schema/parts.js';
import { executableName, isAtLeast, isExecutable, programsOnPath, versionOf } from './programs.js';

export interface PartPlaces {
  /** The folder of downloads. */
  cache: string;
  /** The file that the part's setting names, if it is set. */
  configured: (part: Part) => string | undefined;
  env: NodeJS.ProcessEnv;
}

export const PLATFORM = `${process.platform}-${process.arch}`;

export const buildOf = (part: Part) => part.builds[PLATFORM] ?? part.builds.any;

/** The path holds the hash, so a new pin never meets an old file. */
export function cachePath(part: Part, build: PartBuild, cache: string): string {
  return join(cache, build.sha256.slice(0, 16), part.program ? executableName(part.fileName) : part.fileName);
}

function statOf(path: string) {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export const isUsableFile = (part: Part, path: string) =>
  statOf(path)?.isFile() === true && (!part.program || isExecutable(path));

/** Only checked files are moved into the cache, so the right size is enough. */
export function inCache(part: Part, cache: string): string | undefined {
  const build = buildOf(part);
  if (!build) return undefined;
  const path = cachePath(part, build, cache);
  return statOf(path)?.size === build.bytes && isUsableFile(part, path) ? path : undefined;
}

/** The first copy on PATH that is recent enough. An empty file in the cache saves running it again to ask. */
export async function onPath(part: Part, { cache, env }: PartPlaces): Promise<string | undefined> {
  if (!part.program) return undefined;
  const { minimumVersion } = part.program;
  for (const path of programsOnPath(part.fileName, env)) {
    const { size, mtimeMs, ino } = statSync(path);
    const identity = createHash('sha256').update([path, size, mtimeMs, ino, minimumVersion].join());
    const approval = join(cache, 'approved', identity.digest('hex').slice(0, 16));
    if (existsSync(approval)) return path;
    const version = await versionOf(path, part.program);
    if (!version || !isAtLeast(version, minimumVersion)) continue;
    await mkdir(dirname(approval), { recursive: true })
      .then(() => writeFile(approval, ''))
      .catch(() => undefined);
    return path;
  }
  return undefined;
}

export function adviceOn(part: Part): string {
  return part.program
    ? `set ${part.setting} to the path of ${part.name} ${part.program.minimumVersion} or later`
    : `set ${part.setting} to a folder that holds ${part.fileName}`;
}
