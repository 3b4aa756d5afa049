import type * as OpenCvModule from '@techstark/opencv-js';

export type OpenCv = typeof OpenCvModule;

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
