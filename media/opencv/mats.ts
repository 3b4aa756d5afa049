import type * as OpenCvModule from '@techstark/opencv-js';

type Constant =
  | `MORPH_${'OPEN' | 'CLOSE'}`
  | 'RETR_EXTERNAL'
  | 'CHAIN_APPROX_SIMPLE'
  | 'COLOR_RGB2HSV'
  | `CV_${'8UC1' | '8UC3' | '32SC2'}`;

/** The package's own types leave its constants untyped. */
export type OpenCv = Omit<typeof OpenCvModule, Constant> & Record<Constant, number>;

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
