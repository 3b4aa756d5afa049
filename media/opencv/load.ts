import type * as OpenCvModule from '@techstark/opencv-js';

export type OpenCv = typeof OpenCvModule;

let loading: Promise<{ cv: OpenCv }> | undefined;

/** Starts OpenCV's WASM build once. It comes wrapped, since the module is a thenable that `await` would chase forever. */
export function loadOpenCv(): Promise<{ cv: OpenCv }> {
  loading ??= import('@techstark/opencv-js').then(
    (module) =>
      new Promise((resolve) => {
        const cv = module.default as OpenCv & { calledRun?: boolean; onRuntimeInitialized: () => void };
        if (cv.calledRun) resolve({ cv });
        else cv.onRuntimeInitialized = () => resolve({ cv });
      }),
  );
  return loading;
}

/** Runs `work`, then frees every WASM object that it passed through `own`. */
export function withMats<Result>(
  work: (own: <Owned extends { delete(): void }>(object: Owned) => Owned) => Result,
): Result {
  const owned: { delete(): void }[] = [];
  try {
    return work((object) => {
      owned.push(object);
      return object;
    });
  } finally {
    for (const object of owned) object.delete();
  }
}
