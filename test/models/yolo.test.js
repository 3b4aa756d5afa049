import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import Pbf from 'pbf';
import { decodePicture } from '../../dist/media/picture.js';
import { overlapOf, rectQuad } from '../../dist/media/quads.js';
import { openYolo } from '../../dist/models/yolo/index.js';
import { inputOf, letterbox } from '../../dist/models/yolo/letterbox.js';
import { scratchFolder } from '../support/scratch.js';
import { needsShared, sharedMedia } from '../support/shared.js';

const folder = scratchFolder();
const THRESHOLDS = { minScore: 0.25, maxOverlap: 0.45 };
const NAMES = `{0: 'ball', 1: "Lay's"}`;
/** The cells of strides 8, 16 and 32 in an input of 64 × 64. */
const CELLS = 84;
/** In that input it is a quarter of the size, below 16 rows of padding. */
const picture = { width: 256, height: 128, channels: 3, data: new Uint8Array(256 * 128 * 3) };

/** A protobuf message from [field, value] pairs. */
function message(...fields) {
  const pbf = new Pbf();
  for (const [field, value] of fields) {
    if (typeof value === 'number') pbf.writeVarintField(field, value);
    else pbf.writeBytesField(field, Buffer.from(value));
  }
  return pbf.finish();
}

let files = 0;

/** An ONNX file whose output is always the given tensor. */
function modelFile({ dims, data }, metadata = {}, inputShape = [1, 3, 64, 64]) {
  const floats = (name, shape) => {
    const sizes = shape.map((size) => [1, message([typeof size === 'number' ? 1 : 2, size])]);
    return message([1, name], [2, message([1, message([1, 1], [2, message(...sizes)])])]);
  };
  const constant = message(...dims.map((size) => [1, size]), [2, 1], [8, 'constant'], [9, data.buffer]);
  const node = message([1, 'constant'], [2, 'output0'], [4, 'Identity']);
  const graph = message([1, node], [5, constant], [11, floats('images', inputShape)], [12, floats('output0', dims)]);
  const entries = Object.entries(metadata).map(([key, value]) => [14, message([1, key], [2, value])]);
  const path = join(folder, `${files++}.onnx`);
  writeFileSync(path, message([1, 8], [8, message([2, 13])], [7, graph], ...entries));
  return path;
}

const zeros = (...dims) => ({ dims, data: new Float32Array(dims.reduce((a, b) => a * b)) });

function byBox(count, boxes) {
  const tensor = zeros(1, count, boxes[0].length);
  tensor.data.set(boxes.flat());
  return tensor;
}

function byChannel(count, boxes) {
  const tensor = zeros(1, boxes[0].length, count);
  boxes.forEach((values, box) => values.forEach((value, channel) => (tensor.data[channel * count + box] = value)));
  return tensor;
}

const round = (value) => Math.round(value * 100) / 100 + 0;

async function detect(...model) {
  const found = await (await openYolo(modelFile(...model))).detect(picture, THRESHOLDS);
  return found.map(({ label, score, box }) => [label, round(score), box.flat().map(round)]);
}

const rect = (x, y, width, height) => rectQuad({ x, y, width, height }).flat();
const UPRIGHT = [
  ["Lay's", 0.9, rect(40, 40, 80, 32)],
  ['ball', 0.6, rect(40, 40, 80, 32)],
];
const TURN = Math.atan2(3, 4);
const TURNED = [
  ["Lay's", 0.9, [102, 32, 166, 80, 154, 96, 90, 48]],
  ["Lay's", 0.7, [90, 80, 154, 32, 166, 48, 102, 96]],
];

// The raw layouts also hold a duplicate, and all hold a box below the threshold.
const LAYOUTS = {
  v5: {
    output: byBox(3 * CELLS, [
      [20, 30, 20, 8, 0.8, 0.75, 0.1],
      [21, 30, 20, 8, 0.9, 0, 0.9],
      [20, 30, 20, 8, 0.9, 0.2, 1],
      [50, 30, 8, 8, 0.4, 0.5, 0],
    ]),
    metadata: { stride: '32' },
    truth: UPRIGHT,
  },
  v8: {
    output: byChannel(CELLS, [
      [20, 30, 20, 8, 0.6, 0.1],
      [21, 30, 20, 8, 0, 0.8],
      [20, 30, 20, 8, 0.2, 0.9],
      [50, 30, 8, 8, 0.2, 0],
    ]),
    metadata: { task: 'detect', end2end: 'False' },
    truth: UPRIGHT,
  },
  'end-to-end': {
    output: byBox(300, [
      [10, 26, 30, 34, 0.9, 1],
      [10, 26, 30, 34, 0.6, 0],
      [46, 26, 54, 34, 0.2, 0],
    ]),
    metadata: { task: 'detect', end2end: 'True' },
    truth: UPRIGHT,
  },
  // The two that are kept cross, so their upright bounds are the same.
  OBB: {
    output: byChannel(CELLS, [
      [32, 32, 20, 5, 0, 0.9, TURN],
      [32, 32, 5, 20, 0, 0.8, TURN + Math.PI / 2],
      [32, 32, 20, 5, 0, 0.7, -TURN],
      [50, 30, 8, 8, 0.2, 0, 0],
    ]),
    metadata: { task: 'obb' },
    truth: TURNED,
  },
  'end-to-end OBB': {
    output: byBox(300, [
      [32, 32, 5, 20, 0.9, 1, TURN + Math.PI / 2],
      [32, 32, 20, 5, 0.7, 1, -TURN],
      [50, 30, 8, 8, 0.2, 0, 0],
    ]),
    metadata: { task: 'obb', end2end: 'True' },
    truth: TURNED,
  },
};

for (const [name, { output, metadata, truth }] of Object.entries(LAYOUTS)) {
  test(`the ${name} layout gives its boxes with all, some or no metadata`, async () => {
    assert.deepEqual(await detect(output, { ...metadata, names: NAMES }), truth);
    assert.deepEqual(await detect(output, { names: NAMES }), truth);
    const numbered = truth.map(([label, ...rest]) => [label === 'ball' ? '0' : '1', ...rest]);
    assert.deepEqual(await detect(output), numbered);
  });
}

test('layouts of the same shape are told apart', async () => {
  const six = byChannel(CELLS, [[32, 32, 20, 5, 0.9, TURN]]);
  assert.deepEqual(await detect(six, { names: "{0: 'board'}" }), [['board', 0.9, TURNED[0][2]]]);
  assert.deepEqual(await detect(six, { task: 'obb' }), [['0', 0.9, TURNED[0][2]]]);
  assert.deepEqual(await detect(six, { names: NAMES }), [['ball', 0.9, rect(88, 54, 80, 20)]]);
  const oneClassV5 = byBox(3 * CELLS, [[20, 30, 20, 8, 0.9, 1]]);
  assert.deepEqual(await detect(oneClassV5), [['0', 0.9, rect(40, 40, 80, 32)]]);
});

test('an end-to-end model keeps boxes that overlap', async () => {
  const box = [10, 26, 30, 34, 0.9, 1];
  assert.equal((await detect(byBox(CELLS, [box, box]), { end2end: 'True' })).length, 2);
});

test('boxes are cut to the picture, and those in the padding or with no size are dropped', async () => {
  const output = byChannel(CELLS, [
    [60, 18, 16, 8, 0.9],
    [30, 6, 8, 8, 0.9],
    [30, 30, 0, 8, 0.9],
    [NaN, 30, 8, 8, 0.9],
  ]);
  assert.deepEqual(await detect(output), [['0', 0.9, rect(208, 0, 48, 24)]]);
});

test('a dynamic input is padded only to the stride, and a fixed batch is filled', async () => {
  const output = byChannel(CELLS, [[20, 14, 20, 8, 0.9]]);
  const dynamic = await detect(output, { imgsz: '[64, 64]', stride: '32' }, ['batch', 3, 'height', 'width']);
  assert.deepEqual(dynamic, [['0', 0.9, rect(40, 40, 80, 32)]]);
  assert.deepEqual(await detect(LAYOUTS.v8.output, { names: NAMES }, [2, 3, 64, 64]), UPRIGHT);
});

test('the input is RGB from 0 to 1, plane by plane, between grey bars', async () => {
  const bytes = async (data, channels, inputShape) => {
    const input = inputOf({ inputShape, metadata: new Map() });
    const { tensor } = await letterbox({ width: 1, height: 1, channels, data: Uint8Array.from(data) }, input);
    return [...tensor.data].map((value) => Math.round(value * 255));
  };
  assert.deepEqual(await bytes([255, 0, 51], 3, [1, 3, 1, 3]), [114, 255, 114, 114, 0, 114, 114, 51, 114]);
  assert.deepEqual(await bytes([7], 1, [1, 3, 1, 1]), [7, 7, 7]);
  assert.deepEqual(await bytes([255, 0, 0], 3, [1, 1, 3, 1]), [114, 76, 114]);
});

test('a file that is no detector is refused in one line', async () => {
  const fileOf = (name, content) => (writeFileSync(join(folder, name), content), join(folder, name));
  const pose = byChannel(CELLS, [[20, 30, 20, 8, 0.9, 25, 31, 0.5]]);
  for (const [path, cause] of [
    [join(folder, 'absent.onnx'), /does not exist/],
    [folder, /is a folder/],
    [fileOf('empty.onnx', ''), /not an ONNX model/],
    [fileOf('weights.pt', 'PK\x03\x04 and so on'), /not an ONNX model/],
    [modelFile(zeros(1, 1000), { task: 'classify' }), /is a classifier/],
    [modelFile(zeros(1, 1000)), /like a classifier's/],
    [modelFile(pose, { task: 'pose' }), /is a pose model/],
    [modelFile(pose), /like a pose or segmentation model's/],
    [modelFile(zeros(1, 38, CELLS), { task: 'segment' }), /is a segmentation model/],
    [modelFile(zeros(1, 300, 6), { head: 'RTDETRDecoder' }), /RT-DETR/],
    [modelFile(zeros(1, 1, 64, 64)), /\[1, 1, 64, 64\] has no known layout/],
    [modelFile(zeros(1, CELLS, 6)), /no known layout/],
    [modelFile(zeros(1, 300, 7), { task: 'detect' }), /does not fit task detect/],
    [modelFile(zeros(1, 9, CELLS), { names: NAMES }), /does not fit its 2 class names/],
    [modelFile(zeros(1, 6, CELLS), { names: 'ball, net' }), /class names are not a list/],
    [modelFile(zeros(1, 6, CELLS), {}, [1, 64, 64, 3]), /its input is \[1, 64, 64, 3\]/],
    [modelFile(zeros(1, 6, CELLS), { imgsz: '99999' }, [1, 3, 'h', 'w']), /too large/],
  ]) {
    await assert.rejects(openYolo(path), (error) => {
      assert.equal(error.name, 'InputError');
      assert.match(error.message, cause);
      return error.message.includes(path) && !error.message.includes('\n');
    });
  }
});

test('a cancel stops a detection', async () => {
  const yolo = await openYolo(modelFile(LAYOUTS.v8.output));
  await assert.rejects(yolo.detect(picture, THRESHOLDS, AbortSignal.abort()), { name: 'AbortError' });
});

test('a float16 YOLOv5 and a quantised YOLOv8 find the same players', needsShared, async () => {
  const still = await decodePicture(readFileSync(sharedMedia('sports/stills/football_man_city_arsenal_a.jpg')));
  const persons = [];
  for (const file of ['yolov5n.onnx', 'yolov8n_int8.onnx']) {
    const yolo = await openYolo(sharedMedia(`yolo/${file}`), 'cpu');
    assert.deepEqual([yolo.classes.length, yolo.classes[32]], [80, 'sports ball']);
    persons.push((await yolo.detect(still, THRESHOLDS)).filter(({ label }) => label === 'person'));
  }
  const [v5, v8] = persons;
  const shared = v5.filter((one) => v8.some((other) => overlapOf(one.box, other.box) > 0.5));
  for (const { length } of persons) assert.ok(length >= 13 && length <= 18, `${length} persons`);
  assert.ok(shared.length >= 11, `${shared.length} in common`);
});
