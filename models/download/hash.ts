import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';

export async function sha256Of(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

export async function checkHash(path: string, sha256: string): Promise<void> {
  if ((await sha256Of(path)) !== sha256) throw new Error('the file does not have the pinned SHA-256');
}
