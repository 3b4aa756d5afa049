import sharp from 'sharp';
import { InputError } from '../../schema/errors.js';
import type { OverlayPlace } from '../../schema/requests/overlays.js';
import { findJson, type ObjectStore, putJson } from '../store.js';

const MAX_SIDE_PX = 4096;
const PNG_SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);

/** A client's own masks for one frame. */
export interface Posted {
  /** PNG files in base64, by name. */
  overlays: Record<string, string>;
  /** The folder of the stage's results when they were posted. A rerun with other settings has another. */
  result: string | null;
}

const keyOf = ({ timeline_id, job_id, stage, seq }: OverlayPlace) =>
  `overlays/${timeline_id}/${job_id.toLowerCase()}/${stage}/${seq}.json`;

async function isWholePng(bytes: Buffer): Promise<boolean> {
  if (!bytes.subarray(0, PNG_SIGNATURE.length).equals(PNG_SIGNATURE)) return false;
  const decoded = sharp(bytes, { limitInputPixels: MAX_SIDE_PX ** 2 })
    .greyscale()
    .raw()
    .toBuffer();
  return decoded.then(Boolean, () => false);
}

export async function savePosted(store: ObjectStore, place: OverlayPlace, posted: Posted): Promise<void> {
  for (const [name, base64] of Object.entries(posted.overlays)) {
    if (!(await isWholePng(Buffer.from(base64, 'base64'))))
      throw new InputError(`overlays.${name}: must be a whole PNG of at most ${MAX_SIDE_PX} × ${MAX_SIDE_PX} pixels`);
  }
  await putJson(store, keyOf(place), posted);
}

export const findPosted = (store: ObjectStore, place: OverlayPlace) => findJson<Posted>(store, keyOf(place));
