import { roundQuad } from '../../../media/quads.js';
import { paste } from '../../../media/warp.js';
import type { CropConfig, CropSheet } from '../../../models/inference/types.js';
import { LINE_HEIGHT_PX } from '../../../models/ocr/recognise.js';
import type { Picture, Quad, Size } from '../../../schema/geometry.js';
import type { Crop } from '../../../schema/sightings.js';
import { clarityOf, cropSize, evenContrast, MAX_CROP_WIDTH_PX, straighten } from './crops.js';

/** Lays the crops of one frame out on shelves, so that they are stored as one picture. */
export function layOut(frame: Picture, display: Size, regions: Quad[][], config: CropConfig): CropSheet {
  const placed: [Picture, number, number][] = [];
  let [x, y, width] = [0, 0, 0];
  const place = (box: Quad): Crop => {
    const size = cropSize(box, config.stretch);
    if (x + size.width > MAX_CROP_WIDTH_PX) [x, y] = [0, y + LINE_HEIGHT_PX];
    const picture = straighten(frame, display, box, size);
    const crop = { box: roundQuad(box), rect: { x, y, ...size }, clarity: clarityOf(picture) };
    if (config.even_contrast) evenContrast(picture);
    placed.push([picture, x, y]);
    width = Math.max(width, (x += size.width));
    return crop;
  };
  const crops = regions.map((ways) => ways.map(place));
  const height = y + LINE_HEIGHT_PX;
  const sheet: Picture = { width, height, channels: 3, data: new Uint8Array(width * height * 3) };
  for (const [picture, left, top] of placed) paste(sheet, picture, left, top);
  return { sheet, crops };
}
