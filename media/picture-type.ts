import sharp from 'sharp';

const TYPES: Partial<Record<string, string>> = {
  png: 'image/png',
  jpeg: 'image/jpeg',
  webp: 'image/webp',
  svg: 'image/svg+xml',
};

/** The media type of a picture, by its content. */
export async function pictureTypeOf(bytes: Uint8Array): Promise<string> {
  try {
    const { format } = await sharp(bytes, { limitInputPixels: false }).metadata();
    return TYPES[format] ?? 'application/octet-stream';
  } catch {
    return 'application/octet-stream';
  }
}
