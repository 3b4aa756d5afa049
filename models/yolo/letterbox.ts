import { resizePicture } from '../../media/picture.js';
import type { Affine } from '../../media/quads.js';
import { InputError } from '../../schema/errors.js';
import type { Picture, Size } from '../../schema/geometry.js';
import type { Floats, Session } from '../onnx.js';

const GREY = 114 / 255;
const DEFAULT_SIDE_PX = 640;
/** The coarsest stride of any YOLO, so a multiple of it suits them all. */
const DEFAULT_STRIDE_PX = 64;
const MAX_INPUT_VALUES = 3 * 4096 * 4096;

/** A picture is scaled to fit the size. Each side is then padded to a multiple of its step. */
export interface Input extends Size {
  step: Size;
  batch: number;
  channels: 1 | 3;
}

export function inputOf({ inputShape, metadata }: Pick<Session, 'inputShape' | 'metadata'>): Input {
  const fixed = inputShape.map((size) => (typeof size === 'number' && size > 0 ? size : undefined));
  const [batch = 1, channels = 3, fixedHeight, fixedWidth] = fixed;
  if (inputShape.length !== 4 || (channels !== 1 && channels !== 3)) {
    throw new InputError(`its input is [${inputShape.join(', ')}], not [batch, 3, height, width]`);
  }
  const numbersOf = (key: string) => (metadata.get(key)?.match(/[1-9]\d*/g) ?? []).map(Number);
  const [stride = DEFAULT_STRIDE_PX] = numbersOf('stride');
  const [trainedHeight = DEFAULT_SIDE_PX, trainedWidth = trainedHeight] = numbersOf('imgsz');
  const width = fixedWidth ?? Math.ceil(trainedWidth / stride) * stride;
  const height = fixedHeight ?? Math.ceil(trainedHeight / stride) * stride;
  if (batch * channels * width * height > MAX_INPUT_VALUES) {
    throw new InputError(`its input of ${batch} × ${width} × ${height} pixels is too large`);
  }
  return { width, height, step: { width: fixedWidth ?? stride, height: fixedHeight ?? stride }, batch, channels };
}

export function blankTensor({ batch, channels }: Input, { width, height }: Size): Floats {
  return {
    data: new Float32Array(batch * channels * height * width).fill(GREY),
    dims: [batch, channels, height, width],
  };
}

/** The picture in the middle of the batch's first image, and the way back from the tensor's pixels to its own. */
export async function letterbox(picture: Picture, input: Input): Promise<{ tensor: Floats; toPicture: Affine }> {
  const scale = Math.min(input.width / picture.width, input.height / picture.height);
  const [width, height] = [picture.width, picture.height].map((side) => Math.max(1, Math.round(side * scale)));
  const padded = {
    width: Math.ceil(width / input.step.width) * input.step.width,
    height: Math.ceil(height / input.step.height) * input.step.height,
  };
  const [left, top] = [(padded.width - width) >> 1, (padded.height - height) >> 1];
  const { data, channels } = scale === 1 ? picture : await resizePicture(picture, { width, height });

  const tensor = blankTensor(input, padded);
  const values = tensor.data;
  const plane = padded.width * padded.height;
  const next = channels === 3 ? 1 : 0;
  for (let y = 0, from = 0; y < height; y++) {
    for (let x = 0, to = (top + y) * padded.width + left; x < width; x++, to++, from += channels) {
      const red = data[from] / 255;
      const green = data[from + next] / 255;
      const blue = data[from + 2 * next] / 255;
      if (input.channels === 1) {
        values[to] = 0.299 * red + 0.587 * green + 0.114 * blue;
      } else {
        values[to] = red;
        values[to + plane] = green;
        values[to + 2 * plane] = blue;
      }
    }
  }
  const [sx, sy] = [picture.width / width, picture.height / height];
  return { tensor, toPicture: [sx, 0, -left * sx, 0, sy, -top * sy] };
}
