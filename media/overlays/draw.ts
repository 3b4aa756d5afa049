import sharp from 'sharp';
import type { PackedMask } from '../../schema/footage.js';
import type { Picture, Point, Size } from '../../schema/geometry.js';
import type { Findings } from '../../schema/requests/overlays.js';
import { lettering, letteringWidth, rectangle, svg } from '../drawing.js';
import { unpackMask } from '../masks.js';
import { decodePicture } from '../picture.js';
import { boundsOf } from '../quads.js';

const TINT = [0, 140, 255];
const TINT_SHARE = 0.45;
const BOX_COLOUR = '#ffe000';
const LINE_COLOUR = '#ff30d0';

function tint({ data, width, height }: Picture, packed: PackedMask): void {
  const mask = unpackMask(packed);
  for (let y = 0; y < height; y++) {
    const row = Math.floor(((y + 0.5) * mask.height) / height) * mask.width;
    for (let x = 0; x < width; x++) {
      if (!mask.data[row + Math.floor(((x + 0.5) * mask.width) / width)]) continue;
      for (let channel = 0, at = (y * width + x) * 3; channel < 3; channel++, at++)
        data[at] += (TINT[channel] - data[at]) * TINT_SHARE;
    }
  }
}

const stroke = (points: Point[], colour: string, widthPx: number) =>
  `<polyline points="${points.join(' ')}" fill="none" stroke="${colour}" stroke-width="${widthPx}" stroke-linejoin="round"/>`;

/** A label with its lower left corner at a point, moved into the frame where it would stick out. */
function tag(text: string, [x, y]: Point, sizePx: number, frame: Size, colour: string): string {
  const [width, height] = [letteringWidth(text, sizePx) + sizePx / 2, sizePx * 1.3];
  const [left, top] = [Math.max(0, Math.min(x, frame.width - width)), Math.max(0, Math.min(y, frame.height) - height)];
  return (
    rectangle(left, top, width, height, '#000b') + lettering(text, [left + width / 2, top + height / 2], sizePx, colour)
  );
}

/** A PNG of the frame with the findings drawn over it. `display` is the size that their positions refer to. */
export async function drawFindings(
  jpeg: Buffer,
  display: Size,
  { masks, boxes, lines }: Findings,
  caption: string,
): Promise<Buffer> {
  const frame = await decodePicture(jpeg);
  const { width, height } = frame;
  for (const mask of masks) tint(frame, mask);
  const scaled = (points: Point[]) =>
    points.map(([x, y]): Point => [(x * width) / display.width, (y * height) / display.height]);
  const sizePx = Math.max(9, Math.max(width, height) / 110);
  const shapes = [
    ...boxes.map(({ box }) => stroke(scaled([...box, box[0]]), BOX_COLOUR, sizePx / 7)),
    ...lines.map(({ points }) => stroke(scaled(points), LINE_COLOUR, sizePx / 4)),
    ...boxes.map(({ label, box, confidence }) => {
      const { x, y } = boundsOf(scaled(box));
      return tag(confidence < 0.995 ? `${label} ${confidence.toFixed(2)}` : label, [x, y], sizePx, frame, BOX_COLOUR);
    }),
    tag(caption, [0, height], sizePx * 1.2, frame, '#fff'),
  ];
  return sharp(frame.data, { raw: { width, height, channels: 3 } })
    .composite([{ input: svg(width, height, shapes) }])
    .removeAlpha()
    .png({ compressionLevel: 3 })
    .toBuffer();
}
