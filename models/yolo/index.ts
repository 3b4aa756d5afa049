import { mapQuad, moveQuad, rectQuad, sharedArea } from '../../media/quads.js';
import { codeOf, InputError, messageOf } from '../../schema/errors.js';
import type { Detection, Picture, Quad, Size } from '../../schema/geometry.js';
import type { Device } from '../../schema/settings.js';
import { openSession, type Session } from '../onnx.js';
import { decode, type Thresholds } from './decode.js';
import { checkTask, chooseLayout, classCountOf } from './layout.js';
import { blankTensor, inputOf, letterbox } from './letterbox.js';
import { parseNames } from './names.js';

export interface Yolo extends Pick<Session, 'device' | 'refusals'> {
  /** With no names in the file, classes are called `0`, `1` and so on, and an end-to-end model lists none. */
  classes: string[];
  /** Best first. Upright boxes are cut to the picture; a rotated one keeps its shape and may reach past the edge. */
  detect(picture: Picture, thresholds: Thresholds, signal?: AbortSignal): Promise<Detection[]>;
}

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'does not exist',
  EISDIR: 'is a folder',
  EACCES: 'may not be read',
};

const firstLine = (error: unknown) => messageOf(error).split('\n')[0].slice(0, 200);

function clip(box: Quad, { width, height }: Size): Quad {
  return mapQuad(box, ([x, y]) => [Math.min(width, Math.max(0, x)), Math.min(height, Math.max(0, y))]);
}

/** Runs the model once, as a dynamic export does not declare the shape of its output. */
async function inspect(session: Session) {
  checkTask(session.metadata);
  const input = inputOf(session);
  const namesText = session.metadata.get('names');
  const names = namesText === undefined ? undefined : parseNames(namesText);
  const output = await session.run(blankTensor(input, input)).catch((error: unknown) => {
    throw new InputError(`it does not run on a picture (${firstLine(error)})`);
  });
  const layout = chooseLayout(output, input, session.metadata, names?.length);
  const classes = names ?? Array.from({ length: classCountOf(layout, output.dims) ?? 0 }, (_, index) => `${index}`);
  return { input, layout, classes };
}

export async function openYolo(path: string, device?: Device): Promise<Yolo> {
  const session = await openSession(path, device).catch((error: unknown) => {
    const fault = FILE_FAULTS[codeOf(error) ?? ''] ?? `is not an ONNX model that can be loaded (${firstLine(error)})`;
    throw new InputError(`The detector ${path} ${fault}.`);
  });
  const { input, layout, classes } = await inspect(session).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(`${path} is not a YOLO detector: ${error.message}.`) : error;
  });

  return {
    classes,
    device: session.device,
    refusals: session.refusals,
    async detect(picture, thresholds, signal) {
      const { tensor, toPicture } = await letterbox(picture, input);
      const whole = rectQuad({ x: 0, y: 0, width: picture.width, height: picture.height });
      return decode(layout, await session.run(tensor, signal), thresholds).flatMap(({ box, score, classIndex }) => {
        const moved = moveQuad(toPicture, box);
        if (sharedArea(moved, whole) === 0) return [];
        const label = classes[classIndex] ?? `${classIndex}`;
        return [{ box: layout.endsWith('obb') ? moved : clip(moved, picture), score, label }];
      });
    },
  };
}
