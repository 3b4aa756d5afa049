import assert from 'node:assert/strict';
import { test } from 'node:test';
import sharp from 'sharp';
import { decodePicture } from '../../dist/media/picture.js';
import { recogniseLine } from '../../dist/models/ocr/recognise.js';
import { devicesToTry, openSession } from '../../dist/models/onnx.js';
import { signPicture } from '../support/clips.js';
import { parts } from '../support/parts.js';

test('the recogniser reads the same in integers as in floats, though by other sums', async () => {
  const sessions = [
    await openSession(parts.textRecogniser),
    await openSession(parts.textRecogniser, 'cpu', { integers: true }),
  ];
  const crop = await decodePicture(
    await sharp(await signPicture('Kestrel Air 2027'))
      .resize({ height: 48 })
      .toBuffer(),
  );
  for (const session of sessions) assert.equal((await recogniseLine(session, crop)).text, 'Kestrel Air 2027');
  const input = () => ({
    data: Float32Array.from({ length: 3 * 48 * 32 }, (_, index) => Math.sin(index)),
    dims: [1, 3, 48, 32],
  });
  assert.notEqual((await sessions[0].run(input())).data[0], (await sessions[1].run(input())).data[0]);
});

test('each platform tries its accelerator, and one that is missing gives way to the CPU, with the reason', async () => {
  assert.deepEqual(
    ['linux', 'darwin', 'win32'].map((platform) => devicesToTry('auto', platform)),
    [
      ['cuda', 'cpu'],
      ['coreml', 'cpu'],
      ['dml', 'cpu'],
    ],
  );
  const { device, refusals } = await openSession(parts.textDetector, process.platform === 'win32' ? 'coreml' : 'dml');
  assert.deepEqual([device, refusals.length], ['cpu', 1]);
});
