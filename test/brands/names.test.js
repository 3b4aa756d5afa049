import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { findNames } from '../../dist/activities/brands/names/find-names.js';
import { findFurniture } from '../../dist/activities/brands/names/furniture.js';
import { glyphsOf } from '../../dist/activities/brands/names/letters.js';
import { Lexicon } from '../../dist/activities/brands/names/lexicon.js';
import { phrasesOf } from '../../dist/activities/brands/names/phrases.js';
import { rectQuad } from '../../dist/media/quads.js';
import { decodeColumns } from '../../dist/models/ocr/recognise.js';
import { holds } from '../support/property.js';

const DISPLAY = { width: 1280, height: 720 };

const line = (text, x = 400, y = 300, more = {}) => ({
  text,
  confidence: 1,
  glyphs: glyphsOf(text),
  box: rectQuad({ x, y, width: 16 * text.length, height: 30 }),
  ...more,
});

function found(names, lines, sure = true) {
  const lexicon = new Lexicon(names.map((name) => (typeof name === 'string' ? { name, aliases: [] } : name)));
  return findNames(lines, lexicon, DISPLAY)
    .filter((name) => name.sure === sure)
    .map(({ spelling }) => spelling.brand);
}

for (const [name, text] of [
  ['Kestrel Air', 'KESTRELAIR'],
  ['Kestrel Air', 'fly kestrel air today'],
  ['Café Münster', 'CAFE MUNSTER'],
  ['Norvia', 'N0RVIA'],
  ['Norvia', 'ＮＯＲＶＩＡ'],
  ['Brightwell', 'BRIGHTWFLL'],
  ['Brightwell', 'TRYBRIGHTWELL'],
  ["Ray's", 'Rays'],
  ['KTP', 'KTP2027'],
  ['KTP', 'ktp.com'],
  ['B&K', 'B and K'],
  ['Große', 'GROSSE'],
  ['Северов', 'CEBEPOB'],
  ['青山', '欢迎青山银行'],
]) {
  test(`${text} is ${name}`, () => assert.deepEqual(found([name], [line(text)]), [name]));
}

for (const [name, text] of [
  ['KTP', 'KTPLUS'],
  ['KTP', 'KTR'],
  ['Mast', 'MASTER'],
  ['Mast', 'TOPMAST'],
  ['Mast', 'SIGMA STREET'],
  ['Cooking', 'LOOKING'],
  ['XO Sports', 'FOX SPORTS'],
  ['XO Sports', 'SPORTS'],
  ['iHandball', 'HANDBALL'],
  ['Play365', 'PLAY366'],
  ['Kestrel Air', 'KESTREL BANK'],
]) {
  test(`${text} is not ${name}`, () => assert.deepEqual(found([name], [line(text)]), []));
}

test('an alias counts for its brand, and a longer name beats one inside it', () => {
  assert.deepEqual(found([{ name: 'Halcyon Bank', aliases: ['HB1'] }], [line('HB1')]), ['Halcyon Bank']);
  assert.deepEqual(found(['Tundra', 'Tundra Cola'], [line('TUNDRA COLA')]), ['Tundra Cola']);
  assert.deepEqual(found(['Tundra', 'Tundra Cola'], [line('TUNDRA'), line('COLA', 410, 332)]), ['Tundra Cola']);
});

test('each copy along a board is found, each with its own box', () => {
  const names = findNames([line('KTPKTPKTP')], new Lexicon([{ name: 'KTP', aliases: [] }]), DISPLAY);
  assert.deepEqual(
    names.map(({ box }) => Math.round(((box[0][0] + box[1][0]) / 2 - 400) / 48 - 0.5) + 0),
    [0, 1, 2],
  );
});

test('a name runs over neighbouring lines, but not over distant ones', () => {
  const name = 'Royal Oakmere College';
  assert.deepEqual(found([name], [line('ROYAL'), line('OAKMERE', 390, 334), line('COLLEGE', 390, 368)]), [name]);
  assert.deepEqual(found([name], [line('ROYAL OAKMERE'), line('COLLEGE', 400, 520)]), []);
});

test("the recogniser's runner-up is taken, and noise that is near everything is not", () => {
  const doubtful = glyphsOf('MOST');
  doubtful[1].options = [
    ['O', 0.6],
    ['A', 0.35],
  ];
  assert.deepEqual(found(['Mast'], [line('MOST', 400, 300, { glyphs: doubtful })]), ['Mast']);
  const noise = glyphsOf('norvia').map(({ at, options }) => ({
    at,
    options: [
      [options[0][0], 0.3],
      ['l', 0.25],
    ],
  }));
  assert.deepEqual(found(['Norvia'], [line('norvia', 400, 300, { glyphs: noise })]), []);
});

test("a name that the frame's edge cuts off is only likely", () => {
  assert.deepEqual(found(['Kestrel Airways'], [line('KESTREL AI', 1120)], false), ['Kestrel Airways']);
  assert.deepEqual(found(['Kestrel Airways'], [line('KESTREL AI', 400)], false), []);
});

test('any name is found in its own spelling, between other words', () => {
  const word = fc.stringMatching(/^[a-z]{2,12}$/);
  holds(
    fc.property(fc.array(word, { minLength: 1, maxLength: 3 }), (words) => {
      const name = words.join(' ');
      assert.deepEqual(found([name], [line(`77 ${name.toUpperCase()} 77`, 100)]), [name]);
    }),
  );
});

test('CTC decoding gives back any text, doubled letters too', () => {
  const alphabet = ['', 'a', 'b', 'c'];
  const held = fc.array(fc.tuple(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 3 })), { maxLength: 12 });
  holds(
    fc.property(held, (characters) => {
      const columns = characters.flatMap(([index, length]) => [...Array(length).fill(index), 0]);
      const probabilities = Float32Array.from(
        columns.flatMap((best) => alphabet.map((_, index) => (index === best ? 0.997 : 0.001))),
      );
      assert.equal(
        decodeColumns(probabilities, alphabet, columns.length).text,
        characters.map(([index]) => alphabet[index]).join(''),
      );
    }),
  );
});

test('scoreboards, channel marks and names on shirts are furniture; boards and banners are not', () => {
  const graphic = { anchor: 'screen', asset: 'graphic' };
  const lines = [
    line('63:10', 40, 30, graphic),
    line('MAST', 140, 30, graphic),
    line('Oak Sports', 1080, 30, graphic),
    line('Halcyon', 1100, 650, graphic),
    line('Norvia', 560, 650, graphic),
    line('Oak Sports', 1080, 120, { anchor: 'scene', asset: 'board' }),
    line('OKAFOR', 600, 300, { anchor: 'self', asset: 'shirt' }),
    line('9', 0, 0, { anchor: 'self', asset: 'shirt', box: rectQuad({ x: 620, y: 335, width: 60, height: 90 }) }),
  ];
  const furniture = findFurniture(lines, [], DISPLAY);
  assert.deepEqual(
    lines.slice(0, 7).map((each) => furniture.get(each)),
    ['certain', 'certain', 'certain', 'likely', undefined, undefined, 'likely'],
  );
});

test('a sponsor on a wall, near a clock, is no scoreboard', () => {
  const still = { anchor: 'unknown', asset: 'unknown' };
  const lines = [line('0:04', 1120, 60, still), line('Norvia', 900, 60, still)];
  assert.notEqual(findFurniture(lines, [], DISPLAY).get(lines[1]), 'certain');
});

test('a line splits into the texts that could be sponsors', () => {
  const texts = (text, taken = []) => phrasesOf(glyphsOf(text), taken).map((phrase) => phrase.text);
  assert.deepEqual(texts('TUNDRA COLA TUNDRA COLA'), ['TUNDRA COLA', 'TUNDRA COLA']);
  assert.deepEqual(texts('NORVIA QUILLON', [{ from: 0, to: 0.45 }]), ['QUILLON']);
  assert.deepEqual(texts('45+2 1-0'), []);
});
