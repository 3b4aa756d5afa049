/**
 * Postgres refuses to run as root, so root runs it as `nobody`, who may be shut out of the folders above both the
 * programs and the data. No folder is opened up for that. The data is reached through the working directory, which is
 * entered before the user changes. The programs, which resolve their own real path, run from a temporary copy.
 */
import { spawnSync } from 'node:child_process';
import { chmod, cp, lchown, mkdtemp, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';

export const NOBODY = { uid: 65534, gid: 65534 };

const COPY_RECORD = 'programs';
const COPY_PREFIX = 'sightline-postgres-';
/** The first may be mounted without the right to run programs. */
const COPY_PARENTS = ['/tmp', '/var/tmp'];

async function treeOf(folder: string): Promise<string[]> {
  return [folder, ...(await readdir(folder, { recursive: true })).map((name) => join(folder, name))];
}

const runsAsNobody = (installation: string) =>
  spawnSync(join(installation, 'bin', 'initdb'), ['--version'], { ...NOBODY, cwd: '/', stdio: 'ignore' }).status === 0;

export async function removeProgramCopy(folder: string): Promise<void> {
  const record = join(folder, COPY_RECORD);
  const copy = await readFile(record, 'utf8').catch(() => '');
  if (basename(copy).startsWith(COPY_PREFIX)) await rm(copy, { recursive: true, force: true });
  await rm(record, { force: true });
}

/** The installation itself if `nobody` can run it, or else a copy that `removeProgramCopy` removes. */
export async function installationForNobody(folder: string, installation: string): Promise<string> {
  if (runsAsNobody(installation)) return installation;
  for (const parent of COPY_PARENTS) {
    await removeProgramCopy(folder);
    const copy = await mkdtemp(join(parent, COPY_PREFIX)).catch(() => undefined);
    if (!copy) continue;
    await writeFile(join(folder, COPY_RECORD), copy);
    await cp(installation, copy, { recursive: true, verbatimSymlinks: true });
    await Promise.all((await treeOf(copy)).map((path) => chmod(path, 0o755)));
    if (runsAsNobody(copy)) return copy;
  }
  throw new Error(`root runs it as the user nobody, who cannot run it from ${COPY_PARENTS.join(' or ')}`);
}

/** Hands the data to `nobody`, and returns the path by which a process started in that folder reaches it. */
export async function dataForNobody(data: string): Promise<string> {
  if ((await stat(data)).uid !== NOBODY.uid) {
    for (const path of (await treeOf(data)).reverse()) await lchown(path, NOBODY.uid, NOBODY.gid);
  }
  return process.platform === 'linux' ? '/proc/self/cwd' : data;
}
