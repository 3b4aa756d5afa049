import sharp from 'sharp';
import { InputError, messageOf } from '../schema/errors.js';
import type { Size } from '../schema/geometry.js';
import { MAX_PICTURE_PIXELS } from './picture.js';

/** Rows of RGBA bytes, with the colour not multiplied by the alpha. */
export interface LogoPicture extends Size {
  data: Uint8Array;
}

const LONG_SIDE_PX = 1200;

/** Decodes upright and at most 1200 px long. A drawing is rendered at that length, whatever size it states. */
export async function decodeLogoPicture(bytes: Uint8Array): Promise<LogoPicture> {
  try {
    const { format } = await sharp(bytes, { limitInputPixels: false }).metadata();
    const isDrawing = format === 'svg';
    const { data, info } = await sharp(bytes, { limitInputPixels: !isDrawing && MAX_PICTURE_PIXELS, autoOrient: true })
      .resize(LONG_SIDE_PX, LONG_SIDE_PX, { fit: 'inside', withoutEnlargement: !isDrawing })
      .toColourspace('srgb')
      .ensureAlpha()
      .raw({ depth: 'uchar' })
      .toBuffer({ resolveWithObject: true });
    return { data, width: info.width, height: info.height };
  } catch (error) {
    const [cause] = messageOf(error).split('\n');
    throw new InputError(`The logo can't be read as a PNG, JPEG, WebP or SVG picture: ${cause}`);
  }
}
