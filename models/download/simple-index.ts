import { readFile } from 'node:fs/promises';
import type { Wheel } from '../../schema/parts.js';
import { fetchToFile, type Transfer } from './http.js';

/** The link to a file on a project's page of a simple package index (PEP 503). */
export function linkTo(fileName: string, page: string, pageUrl: string): URL | undefined {
  for (const [, doubleQuoted, singleQuoted] of page.matchAll(/\shref\s*=\s*(?:"([^"]*)"|'([^']*)')/gi)) {
    const link = (doubleQuoted ?? singleQuoted).replaceAll('&amp;', '&');
    if (!URL.canParse(link, pageUrl)) continue;
    const url = new URL(link, pageUrl);
    if (url.pathname.endsWith(`/${fileName}`)) return url;
  }
  return undefined;
}

export async function fetchFromIndex(indexUrl: string, wheel: Wheel, path: string, transfer: Transfer): Promise<void> {
  const index = new URL(indexUrl.replace(/\/?$/, '/'));
  const project = wheel.fileName.split('-')[0].replaceAll('_', '-');
  const pageUrl = await fetchToFile(new URL(`${project}/`, index), path, { ...transfer, onBytes: () => undefined });
  const link = linkTo(wheel.fileName, await readFile(path, 'utf8'), pageUrl);
  if (!link) throw new Error(`it does not list ${wheel.fileName}`);
  if (link.origin === index.origin) Object.assign(link, { username: index.username, password: index.password });
  await fetchToFile(link, path, transfer);
}
