import { cropSize, MAX_CROP_WIDTH_PX, straighten, waysToRead } from '../../activities/brands/search/crops.js';
import { fitWithin, resizePicture } from '../../media/picture.js';
import { heightOf, lengthOf, mapQuad, rectQuad } from '../../media/quads.js';
import { packPicture, unpackPicture } from '../../models/inference/wire.js';
import { DETECTOR_STEP_PX, detectText } from '../../models/ocr/detect.js';
import { LINE_HEIGHT_PX } from '../../models/ocr/recognise.js';
import type { Floats } from '../../models/onnx.js';
import { InputError } from '../../schema/errors.js';
import type { Detection, Picture, Size } from '../../schema/geometry.js';
import { INFERENCE_REQUESTS } from '../../schema/inference.js';
import type { Bench, Handler } from './answer.js';
import { outlinePicture, probabilityPicture } from './masks.js';

/** The largest view that a profile can ask for. */
const MAX_DETECTOR_PIXELS = 6144 * 6144;
const MAX_LINE_WIDTH_PX = 2 * MAX_CROP_WIDTH_PX;
const MAX_LINES = 400;

const whole = ({ width, height }: Size) => rectQuad({ x: 0, y: 0, width, height });
const inSteps = (px: number) => Math.max(1, Math.round(px / DETECTOR_STEP_PX)) * DETECTOR_STEP_PX;

/** A picture that already fits is passed on untouched. */
const resized = (picture: Picture, size: Size) =>
  size.width === picture.width && size.height === picture.height ? picture : resizePicture(picture, size);

async function findLines(
  picture: Picture,
  { side, min_score }: { side: number; min_score: number },
  { models, signal, show }: Bench,
): Promise<Detection[]> {
  const fitted = fitWithin(picture, side);
  const size = { width: inSteps(fitted.width), height: inSteps(fitted.height) };
  if (size.width * size.height > MAX_DETECTOR_PIXELS) throw new InputError('side: too large for this picture');
  const detector = await models.textDetector();
  const run = async (input: Floats) => {
    const output = await detector.run(input, signal);
    show('probability', () => probabilityPicture(output));
    return output;
  };
  const lines = await detectText({ ...detector, run }, await resized(picture, size), min_score);
  const [scaleX, scaleY] = [picture.width / size.width, picture.height / size.height];
  return lines.map(({ box, score }) => ({ box: mapQuad(box, ([x, y]) => [x * scaleX, y * scaleY]), score }));
}

export const detect: Handler<'detect'> = async (request, bench) => {
  const picture = await unpackPicture(request.image);
  const thresholds = { minScore: request.min_score, maxOverlap: request.max_overlap };
  const detections = bench.yolo
    ? await bench.inference.detectObjects(bench.yolo, picture, thresholds)
    : await findLines(picture, request, bench);
  bench.show('boxes', () =>
    outlinePicture(
      picture,
      detections.map(({ box }) => box),
    ),
  );
  return { detections };
};

export const ocr: Handler<'ocr'> = async ({ image, single_line }, bench) => {
  const picture = await unpackPicture(image);
  if (single_line) {
    const width = Math.min(MAX_LINE_WIDTH_PX, Math.ceil((picture.width * LINE_HEIGHT_PX) / picture.height));
    const crop = await resized(picture, { width, height: LINE_HEIGHT_PX });
    bench.show('line_0', () => crop);
    return { lines: [{ box: whole(picture), ...(await bench.inference.readLine(crop)) }] };
  }
  const found = await findLines(picture, INFERENCE_REQUESTS.detect.parse({ image }), bench);
  const lines = [];
  for (const box of found.flatMap((line) => waysToRead(line.box, false)).slice(0, MAX_LINES)) {
    const crop = straighten(picture, picture, box, cropSize(box, 1));
    bench.show(`line_${lines.length}`, () => crop);
    lines.push({ box, ...(await bench.inference.readLine(crop)) });
  }
  return { lines };
};

export const preprocess: Handler<'preprocess'> = async (
  { image, regions, display, ...config },
  { inference, show },
) => {
  const picture = await unpackPicture(image);
  const size = display ?? picture;
  const boxes = regions ?? [[whole(size)]];
  if (boxes.flat().some((box) => Math.min(lengthOf(box), heightOf(box)) < 0.01))
    throw new InputError('regions: a box has no area');
  const { sheet, crops } = await inference.cutOut(picture, size, boxes, config);
  show('crops', () =>
    outlinePicture(
      sheet,
      crops.flat().map(({ rect }) => rectQuad(rect)),
    ),
  );
  if (config.even_contrast)
    show(
      'uneven',
      async () => (await inference.cutOut(picture, size, boxes, { ...config, even_contrast: false })).sheet,
    );
  return { sheet: await packPicture(sheet), crops };
};
