import { InputError } from '../../schema/errors.js';
import type { Size } from '../../schema/geometry.js';
import type { Floats } from '../onnx.js';

/**
 * | Layout           | Shape               | Values                                  |
 * | ---------------- | ------------------- | --------------------------------------- |
 * | `v5`             | boxes, 5 + classes  | cx, cy, w, h, objectness, class scores  |
 * | `v8`             | 4 + classes, boxes  | cx, cy, w, h, class scores              |
 * | `obb`            | 5 + classes, boxes  | cx, cy, w, h, class scores, angle       |
 * | `end_to_end`     | boxes, 6            | x1, y1, x2, y2, score, class            |
 * | `end_to_end_obb` | boxes, 7            | cx, cy, w, h, score, class, angle       |
 */
export type Layout = 'v5' | 'v8' | 'obb' | 'end_to_end' | 'end_to_end_obb';

type Metadata = ReadonlyMap<string, string>;

const STRIDES_PX = [4, 8, 16, 32, 64];
const V5_ANCHORS = 3;
const END_TO_END_BOXES = 300;
const OTHER_TASKS = new Map([
  ['classify', 'a classifier'],
  ['pose', 'a pose model'],
  ['segment', 'a segmentation model'],
]);

/** Refuses a file whose metadata says that it is something else. */
export function checkTask(metadata: Metadata): void {
  const task = metadata.has('kpt_shape') ? 'pose' : metadata.get('task');
  if (task && task !== 'detect' && task !== 'obb') {
    throw new InputError(`it is ${OTHER_TASKS.get(task) ?? `made for ${JSON.stringify(task.slice(0, 40))}`}`);
  }
  // Its output can have the shape of an end-to-end YOLO's, with other values.
  if (/rt-?detr/i.test(`${metadata.get('head')} ${metadata.get('description')}`)) {
    throw new InputError('it is an RT-DETR model');
  }
}

/** Whether `count` is the number of cells in the grids of two or more successive strides. */
function isGrid(count: number, { width, height }: Size): boolean {
  const cells = STRIDES_PX.map((stride) => Math.ceil(width / stride) * Math.ceil(height / stride));
  return cells.some((sum, first) => cells.slice(first + 1).some((more) => (sum += more) === count));
}

/** Quantised models overshoot a little. */
const isScore = (value: number) => value >= -0.01 && value <= 1.01;

/** In an empty picture a class scores near 0 almost everywhere, and an angle does not. */
function isAngle(channel: Float32Array): boolean {
  return !channel.every(isScore) || channel.filter((value) => value > 0.05).length > channel.length / 2;
}

function layoutByShape({ data, dims }: Floats, size: Size, metadata: Metadata, classCount?: number) {
  const [, rows, columns] = dims;
  const task = metadata.get('task');
  const anchored = isGrid(rows / V5_ANCHORS, size);
  const listed = metadata.get('end2end') === 'True' || rows === END_TO_END_BOXES || !(anchored || isGrid(rows, size));
  if (listed && columns === 6) return 'end_to_end';
  if (listed && columns === 7) return 'end_to_end_obb';
  if (anchored && columns > 5) return 'v5';
  if (rows < 5 || !(isGrid(columns, size) || (classCount && columns > rows))) return undefined;
  if (task) return task === 'obb' ? 'obb' : 'v8';
  if (classCount) return rows === 5 + classCount ? 'obb' : 'v8';
  return rows > 5 && isAngle(data.subarray((rows - 1) * columns, rows * columns)) ? 'obb' : 'v8';
}

/** An end-to-end output does not tell. */
export function classCountOf(layout: Layout, [, rows, columns]: readonly number[]): number | undefined {
  return { v5: columns - 5, v8: rows - 4, obb: rows - 5, end_to_end: undefined, end_to_end_obb: undefined }[layout];
}

/** Key points, mask weights and logits lie outside 0 to 1, which gives away a file with no metadata. */
function holdsScores(layout: Layout, { data, dims: [, rows, columns] }: Floats): boolean {
  const image = data.subarray(0, rows * columns);
  if (layout === 'v5') return image.every((value, i) => i % columns < 4 || isScore(value));
  if (layout === 'v8') return image.subarray(4 * columns).every(isScore);
  if (layout === 'obb') return image.subarray(4 * columns, -columns).every(isScore);
  return image.every((value, i) => (i % columns === 4 ? isScore(value) : i % columns !== 5 || Number.isInteger(value)));
}

/** Chooses by the model's output for an empty picture of `size`, its metadata and the number of its class names. */
export function chooseLayout(output: Floats, size: Size, metadata: Metadata, classCount?: number): Layout {
  const shape = `its output [${output.dims.join(', ')}]`;
  if (output.dims.length === 2) throw new InputError(`${shape} has no place for boxes, like a classifier's`);
  const known = output.dims.length === 3 && output.data instanceof Float32Array;
  const layout = known ? layoutByShape(output, size, metadata, classCount) : undefined;
  if (!layout) throw new InputError(`${shape} has no known layout`);

  const task = metadata.get('task');
  if (task && (task === 'obb') !== layout.endsWith('obb')) throw new InputError(`${shape} does not fit task ${task}`);
  if (classCount && classCount !== (classCountOf(layout, output.dims) ?? classCount)) {
    throw new InputError(`${shape} does not fit its ${classCount} class names`);
  }
  if (!holdsScores(layout, output)) {
    throw new InputError(`${shape} holds more than boxes and scores, like a pose or segmentation model's`);
  }
  return layout;
}
