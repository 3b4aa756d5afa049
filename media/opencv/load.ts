import { createRequire } from 'node:module';
import type { OpenCv } from './mats.js';

const CRASHES = ['uncaughtException', 'unhandledRejection'];

let loading: Promise<{ cv: OpenCv }> | undefined;

async function load(): Promise<{ cv: OpenCv }> {
  const events: NodeJS.EventEmitter = process;
  const before = new Set(CRASHES.flatMap((event) => events.listeners(event)));
  // `import` would first scan its ten megabytes for exports.
  const cv = createRequire(import.meta.url)('@techstark/opencv-js') as OpenCv & {
    calledRun?: boolean;
    onRuntimeInitialized: () => void;
  };
  // It hooks the process's crashes, and would print its whole source for one that has nothing to do with it.
  for (const event of CRASHES) {
    for (const listener of events.listeners(event))
      if (!before.has(listener)) events.off(event, listener as () => void);
  }
  if (!cv.calledRun) await new Promise<void>((resolve) => (cv.onRuntimeInitialized = resolve));
  return { cv };
}

/** Starts OpenCV's WASM build once. It comes wrapped, since the module is a thenable that `await` would chase forever. */
export function loadOpenCv(): Promise<{ cv: OpenCv }> {
  return (loading ??= load());
}
