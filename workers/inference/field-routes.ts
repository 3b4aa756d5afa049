import { packMask } from '../../media/masks.js';
import { FIELD_SIDE_PX } from '../../media/opencv/field.js';
import { fitWithin, resizePicture } from '../../media/picture.js';
import { rectQuad, scaleRect } from '../../media/quads.js';
import { unpackPicture } from '../../models/inference/wire.js';
import { InputError } from '../../schema/errors.js';
import type { Picture, Point } from '../../schema/geometry.js';
import { FieldConfig } from '../../schema/stages/frames.js';
import type { Handler } from './answer.js';
import { edgePicture, linePicture, maskPicture, outlinePicture, polygonPicture } from './masks.js';

/** The routines are tuned for small pictures. `scale` leads back to the pixels that were sent. */
async function shrunk(image: string, channels: 1 | 3): Promise<{ picture: Picture; scale: number }> {
  const sent = await unpackPicture(image, channels);
  const long = Math.max(sent.width, sent.height);
  if (long <= FIELD_SIDE_PX) return { picture: sent, scale: 1 };
  return { picture: await resizePicture(sent, fitWithin(sent, FIELD_SIDE_PX)), scale: long / FIELD_SIDE_PX };
}

const scaled = ([x, y]: Point, scale: number): Point => [x * scale, y * scale];

export const segmentField: Handler<'segment_field'> = async ({ image, ...config }, { inference, show }) => {
  const { picture, scale } = await shrunk(image, 3);
  const field = await inference.findField(picture, config);
  if (!field) return { field: null };
  show('plain', () => maskPicture(field.plain));
  show('outline', () => polygonPicture(picture, field.outline));
  show('figures', () => outlinePicture(picture, field.figures.map(rectQuad)));
  return {
    field: {
      outline: field.outline.map((point) => scaled(point, scale)),
      plain: packMask(field.plain),
      figures: field.figures.map((rect) => scaleRect(rect, scale)),
      marks: field.marks.map((rect) => scaleRect(rect, scale)),
    },
  };
};

export const detectEdges: Handler<'detect_edges'> = async (
  { image, outline: given, ...config },
  { inference, show },
) => {
  const { picture: grey, scale } = await shrunk(image, 1);
  const outline =
    given?.map((point) => scaled(point, 1 / scale)) ??
    (await inference.findField((await shrunk(image, 3)).picture, FieldConfig.parse({})))?.outline ??
    [];
  if (outline.flat().some((px) => Math.abs(px) > 2 * FIELD_SIDE_PX))
    throw new InputError('outline: lies far outside the picture');
  const lines = await inference.findBoardLines(grey, outline, config);
  show('outline', () => polygonPicture(grey, outline));
  show('edges', () => edgePicture(grey, config.canny_threshold));
  show('lines', () => linePicture(grey, lines));
  return { lines: lines.map(([from, to]) => [scaled(from, scale), scaled(to, scale)]) };
};
