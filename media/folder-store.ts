import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import { codeOf, InputError } from '../schema/errors.js';
import type { ByteRange, ObjectInfo, ObjectStore } from './store.js';

const UNFINISHED = '.partial';

const isMissing = (error: unknown) => codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR';

export class FolderStore implements ObjectStore {
  constructor(private readonly root: string) {}

  private path(key: string): string {
    const parts = key.split('/');
    if (parts.some((part) => ['', '.', '..'].includes(part) || part.includes(sep) || part.includes('\0'))) {
      throw new InputError(`"${key}" is not a key inside the media folder`);
    }
    return join(this.root, ...parts);
  }

  private async place(key: string, write: (path: string) => Promise<void>): Promise<void> {
    const path = this.path(key);
    const draft = join(dirname(path), randomUUID() + UNFINISHED);
    await fs.mkdir(dirname(path), { recursive: true });
    try {
      await write(draft);
      await fs.rename(draft, path);
    } finally {
      await fs.rm(draft, { force: true }); // Renaming one hard link onto another of the same file leaves both.
    }
  }

  put(key: string, bytes: Uint8Array | string): Promise<void> {
    return this.place(key, (draft) => fs.writeFile(draft, bytes));
  }

  async putFile(key: string, path: string): Promise<void> {
    const source = await fs.realpath(path);
    const copy = async (draft: string) => {
      await fs.copyFile(source, draft, fs.constants.COPYFILE_FICLONE);
      await fs.chmod(draft, 0o644);
    };
    await this.place(key, (draft) => fs.link(source, draft).catch(() => copy(draft)));
  }

  copy(fromKey: string, toKey: string): Promise<void> {
    return this.putFile(toKey, this.path(fromKey));
  }

  async get(key: string, range?: ByteRange): Promise<Buffer> {
    if (!range) return fs.readFile(this.path(key));
    const file = await fs.open(this.path(key));
    try {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(range.length), 0, range.length, range.offset);
      return buffer.subarray(0, bytesRead);
    } finally {
      await file.close();
    }
  }

  async head(key: string): Promise<ObjectInfo | undefined> {
    try {
      const stats = await fs.stat(this.path(key));
      return stats.isFile() ? { sizeBytes: stats.size, stamp: `${stats.size}-${stats.mtimeMs}` } : undefined;
    } catch (error) {
      if (isMissing(error)) return undefined;
      throw error;
    }
  }

  async list(folder: string): Promise<string[]> {
    const walk = async (path: string): Promise<string[]> => {
      const entries = await fs.readdir(path, { withFileTypes: true });
      const found = entries.map(async (entry) => {
        if (entry.isDirectory()) return walk(join(path, entry.name));
        return entry.isFile() && !entry.name.endsWith(UNFINISHED) ? [join(path, entry.name)] : [];
      });
      return (await Promise.all(found)).flat();
    };
    try {
      const paths = await walk(folder ? this.path(folder) : this.root);
      return paths.map((path) => relative(this.root, path).replaceAll(sep, '/')).sort();
    } catch (error) {
      if (isMissing(error)) return [];
      throw error;
    }
  }

  removeFolder(folder: string): Promise<void> {
    return fs.rm(this.path(folder), { recursive: true, force: true });
  }

  locate(key: string): Promise<string> {
    return Promise.resolve(this.path(key));
  }
}
