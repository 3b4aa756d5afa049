import { readdirSync, readFileSync } from 'node:fs';

function read(path) {
  try {
    return readFileSync(path, 'latin1');
  } catch {
    return ''; // The process has just ended.
  }
}

/** The resident megabytes of every process that this one started, at any depth. Shared pages count once for each. */
function residentMegabytes() {
  const all = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => ({ pid, status: read(`/proc/${pid}/status`) }));
  const under = (parent) =>
    all.filter(({ status }) => status.includes(`\nPPid:\t${parent}\n`)).flatMap((each) => [each, ...under(each.pid)]);
  return under(process.pid).reduce(
    (sum, { status }) => sum + Number(/VmRSS:\s+(\d+)/.exec(status)?.[1] ?? 0) / 1024,
    0,
  );
}

/** Runs `work`, and gives its result with the wall time and the peak memory. Memory is measured on Linux only. */
export async function measured(work) {
  let peakMegabytes = 0;
  const timer =
    process.platform === 'linux' &&
    setInterval(() => (peakMegabytes = Math.max(peakMegabytes, residentMegabytes())), 1000);
  const startMs = performance.now();
  try {
    const result = await work();
    return { result, seconds: (performance.now() - startMs) / 1000, peakMegabytes };
  } finally {
    clearInterval(timer);
  }
}
