import assert from 'node:assert/strict';
import { test } from 'node:test';
import { assetOf } from '../../dist/activities/brands/names/assets.js';
import { cameraMove } from '../../dist/activities/frames/camera.js';
import { chooseLooks } from '../../dist/activities/frames/looks.js';
import { findShots } from '../../dist/activities/frames/shots.js';
import { drawStadium } from '../../dist/cli/sample/stadium.js';
import { rectangle, svg } from '../../dist/media/drawing.js';
import { findBoardLines } from '../../dist/media/opencv/edges.js';
import { findField } from '../../dist/media/opencv/field.js';
import { loadOpenCv } from '../../dist/media/opencv/load.js';
import { decodePicture } from '../../dist/media/picture.js';
import { Pyramid } from '../../dist/media/pyramid.js';
import { distance, movePoint, rectQuad } from '../../dist/media/quads.js';
import { paste, warp } from '../../dist/media/warp.js';
import { EdgesConfig, FieldConfig } from '../../dist/schema/stages/frames.js';
import { signPicture } from '../support/clips.js';

const drawing = drawStadium(['norvia', 'kestrel', 'tundra', 'brightwell', 'pellucid', 'quillon', 'norvia', 'tundra']);
const [grey, colour] = await Promise.all([decodePicture(drawing, 1), decodePicture(drawing)]);
const view = (left, step = 1, top = 0) => warp(grey, [step, 0, left, 0, step, top], { width: 960, height: 540 });
const WHITE = { ...view(0), data: new Uint8Array(960 * 540).fill(255) };

test('a pan and a fast zoom are measured, behind a graphic that stays put', async () => {
  const graphic = await decodePicture(await signPicture('63:10 RED 2-1 WHITE and more', 36), 1);
  for (const [left, step] of [
    [5, 1],
    [130, 1],
    [60, 0.92],
  ]) {
    const pictures = [view(400), view(400 + left, step)];
    for (const picture of pictures) paste(picture, graphic, 20, 470);
    const { motion } = cameraMove(...pictures.map((picture) => new Pyramid(picture)));
    assert.ok(
      distance(movePoint(motion, [600, 200]), [(600 - left) / step, 200 / step]) < 3,
      `${left} px at ${step}: ${motion}`,
    );
  }
});

test('a cut is found, and a flash is none', () => {
  const pictures = [view(0), view(10), WHITE, view(30), view(40), view(2000, 0.4, 260), view(2002, 0.4, 260)];
  const moments = findShots(
    pictures.map((picture) => new Pyramid(picture)),
    0,
    0.3,
    2,
  );
  assert.deepEqual(
    moments.filter(({ cut }) => cut).map(({ n }) => n),
    [0, 5],
  );
  assert.deepEqual(
    moments.filter(({ flash }) => flash).map(({ n }) => n),
    [2],
  );
});

test('a still scene is searched once, and again only where something appears', async () => {
  const withSign = view(0);
  paste(withSign, await decodePicture(await signPicture('Oakmere', 14), 1), 500, 420);
  const pictures = [view(0), view(0), withSign, view(0), view(0)].map((picture) => new Pyramid(picture));
  const candidates = new Map(pictures.slice(0, 4).entries());
  const looks = chooseLooks({
    moments: findShots(pictures, 0, 0.3, 2),
    candidates,
    next: [4, pictures[4]],
    lookSamples: 1,
    wholeSamples: 2,
  });
  assert.deepEqual(
    [...looks].map(([n, { kind }]) => [n, kind]),
    [
      [0, 'first'],
      [2, 'changes'],
    ],
  );
  const cells = looks.get(2).cells.runs.reduce((sum, run, index) => sum + (index % 2) * run, 0);
  assert.ok(cells >= 3 && cells <= 14, `${cells} cells`);
});

test('the field and the foot of the boards are found, and put text on its asset', async () => {
  const { cv } = await loadOpenCv();
  const display = { width: 480, height: 270 };
  const toStadium = [8 / 3, 0, 0, 0, 8 / 3, 0];
  const picture = warp(colour, toStadium, display);
  paste(picture, await decodePicture(svg(70, 16, [rectangle(0, 0, 70, 16, '#24c')])), 290, 110);
  const field = findField(cv, picture, FieldConfig.parse({}));
  const lines = findBoardLines(cv, warp(grey, toStadium, display), field.outline, EdgesConfig.parse({}));
  assert.equal(lines.length, 1);
  assert.ok(
    lines[0].every(([, y]) => Math.abs(y - 252 * (3 / 8)) < 3),
    String(lines[0]),
  );

  const setting = {
    display,
    field,
    boardLines: lines.map(([from, to]) => ({ from, to, heightPx: 35 })),
    players: [rectQuad({ x: 20, y: 130, width: 60, height: 130 })],
  };
  const asset = (x, y, anchor) => assetOf(rectQuad({ x, y, width: 50, height: 12 }), anchor, setting);
  assert.deepEqual(
    [
      asset(50, 78, 'scene'),
      asset(300, 112, 'scene'),
      asset(25, 160, 'self'),
      asset(50, 78, 'screen'),
      asset(200, 10, 'scene'),
    ],
    ['board', 'floor', 'shirt', 'graphic', 'unknown'],
  );
});

test('a crowd is no field', async () => {
  const { cv } = await loadOpenCv();
  assert.equal(
    findField(
      cv,
      warp(colour, [0.7, 0, 0, 0, 0.7, 0], { width: 480, height: 270 }),
      FieldConfig.parse({ surface: 'grass' }),
    ),
    undefined,
  );
});
