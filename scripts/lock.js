import { mkdirSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const HEARTBEAT_MS = 1000;
const STALE_MS = 30_000;

/** A claim is a file named by its pid. A pid may be reused, so a claim that is not being touched is dead too. */
function isLive(folder, name) {
  try {
    process.kill(Number(name), 0);
    return Date.now() - statSync(join(folder, name)).mtimeMs < STALE_MS;
  } catch {
    return false;
  }
}

/** Runs `work` in one process at a time. Each writes its claim before it looks for others, so two never both go on. */
export async function exclusively(folder, work) {
  const own = String(process.pid);
  const claim = join(folder, own);
  mkdirSync(folder, { recursive: true });
  for (;;) {
    writeFileSync(claim, '');
    if (!readdirSync(folder).some((name) => name !== own && isLive(folder, name))) break;
    rmSync(claim);
    await sleep(50 + Math.random() * 200);
  }
  const heartbeat = setInterval(() => utimesSync(claim, new Date(), new Date()), HEARTBEAT_MS);
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    rmSync(claim, { force: true });
  }
}
