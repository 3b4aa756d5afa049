import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import sharp from 'sharp';
import { scoreSquash, writeSquashList } from '../../bench/squash.js';
import { DEFAULT_MIN_SCORE, findLogos, learnLogo } from '../../dist/activities/brands/logos/find.js';
import { decodePicture } from '../../dist/media/picture.js';
import { moveQuad, overlapOf, rectQuad } from '../../dist/media/quads.js';
import { InputError } from '../../dist/schema/errors.js';
import { holds } from '../support/property.js';
import { scratchFolder } from '../support/scratch.js';
import { needsShared } from '../support/shared.js';

const LETTERS = {
  ' ': '',
  A: 'M0 50L18 0L36 50M7 33H29',
  E: 'M34 4H4V46H34M4 25H28',
  K: 'M4 0V50M34 2L6 27L34 48',
  N: 'M4 50V6L32 44V0',
  O: 'M18 4C38 4 38 46 18 46C-2 46 -2 4 18 4Z',
  T: 'M0 4H36M18 4V50',
  Z: 'M2 4H32L4 46H34',
};

/** Marks fill their width and height, and take the current colour. Letters are paths, so that no font is needed. */
const word = (text) => ({
  width: 46 * text.length - 10,
  height: 50,
  svg: [...text]
    .map((letter, i) => `<path transform="translate(${46 * i})" d="${LETTERS[letter]}"/>`)
    .map((path) => `<g fill="none" stroke="currentColor" stroke-width="8" stroke-linejoin="bevel">${path}</g>`)
    .join(''),
});
const WORD = word('KANTEZ');
const TICK = {
  width: 200,
  height: 70,
  svg: '<path fill="currentColor" d="M25 0C-20 50 0 80 55 66L200 4L57 42C20 50 10 30 25 0Z"/>',
};
const RINGS = {
  width: 156,
  height: 70,
  svg: [35, 78, 121]
    .map((x) => `<circle cx="${x}" cy="35" r="31" fill="none" stroke="currentColor" stroke-width="8"/>`)
    .join(''),
};

const svgOf = (attributes, body) => Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" ${attributes}>${body}</svg>`);
const artwork = ({ width, height, svg }, colour) =>
  svgOf(`viewBox="-60 -90 ${width + 120} ${height + 180}" color="${colour}"`, svg);

/** A mark on its board, moved by the affine `at`, with `front` drawn over it in the mark's coordinates. */
function board({ mark, at: [a, b, c, d, e, f], ink = 'white', ground = '#124', front = '' }) {
  const panel = `<rect x="-25" y="-12" width="${mark.width + 50}" height="${mark.height + 24}" fill="${ground}"/>`;
  return `<g transform="matrix(${a} ${d} ${b} ${e} ${c} ${f})" color="${ink}">${panel}${mark.svg}${front}</g>`;
}

/** A soft, compressed JPEG of the boards among a crowd, a net and pitch lines. */
async function shoot(boards) {
  let seed = 1;
  const random = (below) => Math.floor(((seed = (seed * 48271) % 2147483647) / 2147483647) * below);
  const many = (count, draw) => Array.from({ length: count }, (_, i) => draw(i)).join('');
  const head = () => `cx="${random(800)}" cy="${random(200)}" r="${2 + random(5)}"`;
  const scene = [
    '<rect width="800" height="450" fill="#483"/><rect width="800" height="200" fill="#333"/>',
    many(1500, () => `<circle ${head()} fill="rgb(${random(256)},${random(200)},${random(200)})"/>`),
    many(14, (i) => `<path d="M${640 + 10 * i} 210v130M640 ${210 + 10 * i}h130" stroke="#ddd"/>`),
    '<path d="M0 440L500 330L800 420M60 380a90 30 0 1 0 1 0" fill="none" stroke="white" stroke-width="3"/>',
    ...boards.map(board),
  ];
  const drawn = await sharp(svgOf('width="800" height="450"', scene.join(''))).toBuffer();
  return sharp(drawn).blur(0.7).jpeg({ quality: 55 }).toBuffer();
}

const find = async (jpeg, logos, thorough = false) =>
  findLogos(await decodePicture(jpeg), logos, { minScore: DEFAULT_MIN_SCORE, thorough });

function assertFinds(found, boards, marks, minOverlap = 0.8) {
  for (const { mark, at } of boards) {
    const truth = moveQuad(at, rectQuad({ x: 0, y: 0, width: mark.width, height: mark.height }));
    const copy = found.find(({ logo, box }) => marks[logo] === mark && overlapOf(box, truth) > minOverlap);
    assert.ok(copy, `nothing found at ${at}`);
    assert.ok(copy.score >= DEFAULT_MIN_SCORE && copy.score <= 1);
  }
  assert.equal(found.length, boards.length);
}

const MARKS = [WORD, TICK, RINGS];
const logos = [
  await learnLogo(artwork(WORD, 'black')),
  await learnLogo(await sharp(artwork(TICK, 'white')).resize(900).png().toBuffer()),
  await learnLogo(await sharp(artwork(RINGS, '#c00')).resize(900).flatten({ background: 'white' }).webp().toBuffer()),
];

test('artwork finds every copy: small, slanted, turned, in negative and in other colours', async () => {
  const boards = [
    { mark: WORD, at: [0.4, 0, 30, 0, 0.4, 30] },
    { mark: WORD, at: [0.5, 0, 200, 0.2, 0.9, 30], ink: 'black', ground: '#eee' },
    { mark: WORD, at: [0.9, -0.35, 60, 0, 0.55, 390], ink: 'yellow', ground: '#05a' },
    { mark: TICK, at: [0.35, 0, 420, 0, 0.35, 30] },
    { mark: TICK, at: [0.75, 0.27, 560, -0.27, 0.75, 90], ink: '#d22', ground: 'white' },
    { mark: RINGS, at: [0.33, 0, 40, 0, 0.33, 140] },
    { mark: RINGS, at: [1, 0, 380, -0.1, 1.1, 230], ink: '#e22', ground: '#282' },
  ];
  const jpeg = await shoot(boards);
  const found = await find(jpeg, logos);
  assertFinds(found, boards, MARKS);
  assertFinds(await find(jpeg, logos, true), boards, MARKS);
  assert.deepEqual(await find(jpeg, structuredClone(logos)), found);
});

test('a copy that fills most of the frame is found', async () => {
  const boards = [{ mark: RINGS, at: [4.5, 0, 50, 0, 4.5, 70] }];
  assertFinds(await find(await shoot(boards), logos), boards, MARKS, 0.9);
});

test('a copy is found behind a player and at the edge of the frame', async () => {
  const boards = [
    { mark: WORD, at: [1, 0, 60, 0, 1, 230], front: '<ellipse cx="110" cy="40" rx="30" ry="70" fill="#c33"/>' },
    { mark: WORD, at: [0.8, 0, 625, 0, 0.8, 60] },
  ];
  assertFinds(await find(await shoot(boards), logos), boards, MARKS);
});

test('crowd, net, lines and other lettering are no logo, even when most letters are the same', async () => {
  const boards = ['ZONTEZ', 'KANOKA', '  NTEZ', 'OOO', 'TOKEN'].map((text, i) => ({
    mark: word(text),
    at: [0.8, 0, 120 + 60 * i, 0, 0.8, 30 + 80 * i],
  }));
  assert.deepEqual(await find(await shoot(boards), logos, true), []);
});

test('a loose crop of a sloping board finds the logo, and boxes the logo alone', async () => {
  const source = await shoot([{ mark: WORD, at: [0.6, 0, 200, 0.12, 0.7, 170] }]);
  const crop = await sharp(source).extract({ left: 190, top: 150, width: 180, height: 105 }).jpeg().toBuffer();
  const boards = [
    { mark: WORD, at: [1, 0, 60, 0, 1, 300], ink: 'black', ground: 'white' },
    { mark: WORD, at: [0.5, 0, 500, -0.08, 0.55, 90] },
  ];
  assertFinds(await find(await shoot(boards), [await learnLogo(crop)]), boards, [WORD], 0.7);
});

test('a frame that is tiny or plain has no logos', async () => {
  for (const [width, height] of [
    [1, 1],
    [17, 300],
    [200, 100],
  ]) {
    const frame = { width, height, channels: 3, data: new Uint8Array(width * height * 3).fill(90) };
    assert.deepEqual(await findLogos(frame, logos, { minScore: 0, thorough: true }), []);
  }
});

test('a blank example is refused', async () => {
  const plain = (side, background) => sharp({ create: { width: side, height: side, channels: 4, background } }).png();
  for (const image of [plain(80, 'white'), plain(80, '#0000'), plain(80, '#f008'), plain(1, 'red')]) {
    await assert.rejects(learnLogo(await image.toBuffer()), { name: 'InputError', message: /blank/ });
  }
});

test('bytes that are no picture, or a picture cut short, are refused in one line', async () => {
  const png = await sharp(artwork(TICK, 'black')).png().toBuffer();
  const cutShort = fc.nat(png.length >> 1).map((length) => png.subarray(0, length));
  const isOneLine = (error) => error instanceof InputError && !error.message.includes('\n');
  await holds(
    fc.asyncProperty(fc.oneof(fc.uint8Array(), cutShort), (bytes) => assert.rejects(learnLogo(bytes), isOneLine)),
    40,
  );
});

test('the squash score leaves out the frame of each crop', () => {
  const setup = { stems: [...'abcde'], brands: [{ name: 'x', exampleStem: 'a', labelledStems: [...'abcd'] }] };
  const { faults, ...score } = scoreSquash(setup, new Map([...'abe'].map((stem) => [stem, new Set('x')])));
  assert.deepEqual(score, { recall: 1 / 3, precision: 1 / 2, right: 1, missed: 2, false: 1 });
  assert.deepEqual(
    faults.map(({ kind, stem }) => `${kind} ${stem}`),
    ['missed c', 'missed d', 'false e'],
  );
});

test('a crop from a squash match finds its logo from another camera, and no other', needsShared, async () => {
  const { brands, images } = await writeSquashList(scratchFolder(), 'median');
  const learn = async (name) => learnLogo(await readFile(brands.find((brand) => brand.name === name).logo));
  const frame = await readFile(join(images, 'squash_train_frame_00045.jpg'));
  const found = await find(frame, [await learn('cgg_logo'), await learn('squash_tv_logo')]);
  assert.deepEqual(
    found.map(({ logo }) => logo),
    [0],
  );
});
