import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, readdir, rm, symlink } from 'node:fs/promises';
import { connect, type Server, type Socket } from 'node:net';
import { join } from 'node:path';
import { codeOf } from '../../schema/errors.js';

/** A socket's path holds 104 bytes on macOS and 108 on Linux; a longer one is cut short without an error. */
const MAX_PATH_BYTES = 100;

async function byShortPath<Result>(folder: string, name: string, use: (path: string) => Promise<Result>) {
  if (Buffer.byteLength(join(folder, name)) <= MAX_PATH_BYTES) return use(join(folder, name));
  const shortcut = await mkdtemp('/tmp/sightline-');
  try {
    await symlink(folder, join(shortcut, 'to'));
    return await use(join(shortcut, 'to', name));
  } finally {
    await rm(shortcut, { recursive: true, force: true });
  }
}

async function socketNames(folder: string): Promise<string[]> {
  return (await readdir(folder)).filter((name) => name.endsWith('.sock'));
}

/** Undefined when nothing listens there any more. */
function dial(folder: string, name: string): Promise<Socket | undefined> {
  return byShortPath(folder, name, async (path) => {
    // A later error also closes the socket, which is the event that callers watch.
    const socket = connect(path).on('error', () => undefined);
    try {
      await once(socket, 'connect');
      return socket;
    } catch (error) {
      if (['ECONNREFUSED', 'ECONNRESET', 'ENOENT'].includes(codeOf(error) ?? '')) return undefined;
      throw error;
    }
  });
}

/** A connection to a live supervisor of the folder, if it has one. */
export async function dialSupervisor(folder: string, except?: string): Promise<Socket | undefined> {
  for (const name of await socketNames(folder)) {
    const socket = name === except ? undefined : await dial(folder, name);
    if (socket) return socket;
  }
  return undefined;
}

/**
 * Tries to become the folder's one supervisor. Each contender listens on a socket of its own and only then looks for
 * another that answers, so two can both lose but never both win. A dead process does not answer: no lock goes stale.
 */
export async function claimFolder(folder: string, listener: Server): Promise<{ won: boolean; socketPath: string }> {
  const own = `${randomBytes(6).toString('hex')}.sock`;
  await byShortPath(folder, own, (path) => once(listener.listen(path), 'listening'));
  const others = (await socketNames(folder)).filter((name) => name !== own);
  const rival = await dialSupervisor(folder, own);
  rival?.destroy();
  if (!rival) await Promise.all(others.map((name) => rm(join(folder, name), { force: true })));
  return { won: !rival, socketPath: join(folder, own) };
}
