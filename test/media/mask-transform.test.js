import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { passThrough, transformMask } from '../../dist/media/mask-transform.js';
import { packMask } from '../../dist/media/masks.js';
import { holds } from '../support/property.js';

const SIZE = { width: 7, height: 5 };

test('growing sets each cell near a set one, shrinking clears each near a clear one, and inverting flips all', () => {
  holds(
    fc.property(
      fc.uint8Array({ max: 1, minLength: 35, maxLength: 35 }),
      fc.integer({ min: -3, max: 3 }),
      fc.boolean(),
      (data, grow_px, invert) => {
        const value = Number(grow_px > 0);
        const near = (a, b) =>
          Math.max(Math.abs((a % 7) - (b % 7)), Math.abs(Math.floor(a / 7) - Math.floor(b / 7))) <= Math.abs(grow_px);
        const expected = data.map(
          (cell, at) => (data.some((other, from) => other === value && near(at, from)) ? value : cell) ^ Number(invert),
        );
        assert.deepEqual(transformMask(packMask({ ...SIZE, data }), { grow_px, invert }, SIZE).data, expected);
      },
    ),
  );
});

test("a field's outline follows its mask, in displayed pixels", () => {
  const plain = packMask({ ...SIZE, data: new Uint8Array(35).fill(1, 21) });
  const { outline } = passThrough({ plain }, { grow_px: 10, invert: false }, { width: 70, height: 50 });
  assert.deepEqual(outline, [
    [0, 20],
    [70, 20],
    [70, 50],
    [0, 50],
  ]);
});
