import { posix } from 'node:path';
import type { Archive, PartBuild } from '../../schema/parts.js';
import { fetchToFile, type Transfer } from './http.js';
import { fetchWithPip, findPip } from './pip.js';
import { fetchFromIndex } from './simple-index.js';

export interface Source {
  /** For messages. It never holds a password. */
  label: string;
  fileName: string;
  /** Absent when the download is the part itself. */
  archive?: Archive;
  fetch: (path: string, transfer: Transfer) => Promise<unknown>;
}

/** The places to try, in order. */
export function sourcesOf({ wheel, publisher }: PartBuild, env: NodeJS.ProcessEnv): Source[] {
  const sources: Source[] = [];
  if (wheel) {
    const add = (label: string, fetch: Source['fetch']) =>
      sources.push({ label, fileName: wheel.fileName, archive: wheel, fetch });
    const pip = findPip(env);
    const index = env.PIP_INDEX_URL;
    if (pip) add('pip', (path, transfer) => fetchWithPip(pip, env, wheel, path, transfer));
    if (index) add('PIP_INDEX_URL', (path, transfer) => fetchFromIndex(index, wheel, path, transfer));
  }
  if (publisher) {
    const url = new URL(publisher.url);
    sources.push({
      label: url.host,
      fileName: posix.basename(url.pathname),
      archive: publisher.archive,
      fetch: (path, transfer) => fetchToFile(url, path, transfer),
    });
  }
  return sources;
}
