import { execFile } from 'node:child_process';
import { createWriteStream } from 'node:fs';
import { mkdtemp, rename } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import yauzl from 'yauzl';

function unzip(archive: string, member: string, path: string): Promise<void> {
  return new Promise((resolve, reject) => {
    yauzl.open(archive, { lazyEntries: true }, (error, zip) => {
      if (error) return reject(error);
      zip.on('error', reject);
      zip.on('end', () => reject(new Error(`the archive holds no ${member}`)));
      zip.on('entry', (entry: yauzl.Entry) => {
        if (entry.fileName !== member) return zip.readEntry();
        zip.openReadStream(entry, (error, stream) => {
          zip.close();
          if (error) reject(error);
          else resolve(pipeline(stream, createWriteStream(path)));
        });
      });
      zip.readEntry();
    });
  });
}

/** The system's tar, since Node has no xz. */
async function untar(archive: string, member: string, path: string): Promise<void> {
  const folder = await mkdtemp(`${path}-`);
  await promisify(execFile)('tar', ['-xof', archive, member], { cwd: folder });
  await rename(join(folder, member), path);
}

/** Copies one file out of a wheel, a zip or a compressed tar, whose hash the caller has checked. */
export function unpack(archive: string, member: string, path: string): Promise<void> {
  return /\.(whl|zip)$/.test(archive) ? unzip(archive, member, path) : untar(archive, member, path);
}
