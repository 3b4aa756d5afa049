import sharp, { type Sharp } from 'sharp';
import type { Picture, Rect, Size } from '../schema/geometry.js';

// Each process of the pool keeps one core busy, and no picture is decoded twice.
sharp.concurrency(1);
sharp.cache(false);

export const MAX_PICTURE_PIXELS = 8192 * 8192;

function open({ data, width, height, channels }: Picture): Sharp {
  return sharp(data, { raw: { width, height, channels } });
}

async function toPicture(image: Sharp, channels: 1 | 3): Promise<Picture> {
  const { data, info } = await image
    .toColourspace(channels === 1 ? 'b-w' : 'srgb')
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { data, width: info.width, height: info.height, channels };
}

/** Decodes upright. With a `size`, a JPEG is shrunk while it is decoded, which is much faster than afterwards. */
export function decodePicture(bytes: Uint8Array, channels: 1 | 3 = 3, size?: Size): Promise<Picture> {
  const image = sharp(bytes, { limitInputPixels: MAX_PICTURE_PIXELS, autoOrient: true }).flatten({
    background: 'white',
  });
  return toPicture(size ? image.resize({ ...size, fit: 'fill', kernel: 'linear' }) : image, channels);
}

export function resizePicture(picture: Picture, { width, height }: Size, part?: Rect): Promise<Picture> {
  const image = open(picture);
  if (part) image.extract({ left: part.x, top: part.y, width: part.width, height: part.height });
  return toPicture(image.resize({ width, height, fit: 'fill', kernel: 'cubic' }), picture.channels);
}

export function turnLeft(picture: Picture): Promise<Picture> {
  return toPicture(open(picture).rotate(270), picture.channels);
}

export function encodeJpeg(picture: Picture, quality = 80): Promise<Buffer> {
  return open(picture)
    .toColourspace(picture.channels === 1 ? 'b-w' : 'srgb')
    .jpeg({ quality, optimiseCoding: false })
    .toBuffer();
}

export function encodePng(picture: Picture): Promise<Buffer> {
  return open(picture).png({ compressionLevel: 3 }).toBuffer();
}

/** `size` scaled down, if need be, so that its longer side is at most `longSide`. */
export function fitWithin({ width, height }: Size, longSide: number): Size {
  const scale = Math.min(1, longSide / Math.max(width, height));
  return { width: Math.max(1, Math.round(width * scale)), height: Math.max(1, Math.round(height * scale)) };
}

/** The upright size of a picture file; undefined for anything else, an animation included. */
export async function pictureSize(file: string | Uint8Array): Promise<(Size & { format: string }) | undefined> {
  const info = await sharp(file, { limitInputPixels: false })
    .metadata()
    .catch(() => undefined);
  const animated = info?.format === 'gif' && (info.pages ?? 1) > 1;
  return info && !animated && info.format !== 'svg' ? { ...info.autoOrient, format: info.format } : undefined;
}
