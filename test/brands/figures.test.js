import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { assemble } from '../../dist/activities/brands/report/assemble.js';
import { measure } from '../../dist/activities/brands/report/measure.js';
import { addSample, applyRules, secondsOf, unionOf } from '../../dist/activities/brands/report/runs.js';
import { rectQuad } from '../../dist/media/quads.js';
import { blockOf, edgeSeconds, firstSampleFrom, samplesOf } from '../../dist/schema/footage.js';
import { blockCount } from '../../dist/schema/blocks.js';
import { CompileReportConfig } from '../../dist/schema/stages/brands.js';
import { holds } from '../support/property.js';

const sampling = {
  still: false,
  duration: 20,
  rate: 10,
  steps: 5,
  samples: 200,
  blocks: 5,
  display: { width: 1000, height: 500 },
};
const CENTRE = rectQuad({ x: 450, y: 225, width: 100, height: 50 });
const CORNER = rectQuad({ x: 0, y: 0, width: 100, height: 100 });

/** Each showing is [name, first sample, end, box, asset, kind]. */
async function reportOf(names, showings, rules = {}, unreadable = [0, 0]) {
  const inBlock = (block, first, end) =>
    Array.from({ length: 40 }, (_, index) => block * 40 + index).filter((n) => n >= first && n < end);
  const appearances = async (block) =>
    showings
      .map(([name, first, end, box = CENTRE, asset = 'board', kind = 'brand']) => ({
        kind,
        name,
        sightings: inBlock(block, first, end).map((n) => ({
          n,
          box,
          asset,
          confidence: 0.9,
          clarity: 0.5,
          source: 'ocr',
          found: n % 10 === 0,
        })),
      }))
      .filter(({ sightings }) => sightings.length > 0);
  const frames = async (block) => inBlock(block, ...unreadable).map((n) => ({ n, gap: 'damaged' }));
  const config = CompileReportConfig.parse(rules);
  return assemble(
    names,
    await measure({ sampling, frames, appearances, resolutions: new Map() }, config),
    sampling,
    config,
    () => 'x.jpg',
  );
}

const spans = ({ exposures }) => exposures.map(({ start, end }) => [start, end]);

test('every figure of a worked example', async () => {
  const showings = [
    ['A', 10, 110],
    ['A', 60, 110, CORNER, 'shirt'],
    ['B', 90, 140, CORNER, 'floor'],
  ];
  const { brands } = await reportOf(['Unseen', 'B', 'A'], showings, { spot_price: 3000 });
  assert.deepEqual(
    brands.map(({ name }) => name),
    ['A', 'B', 'Unseen'],
  );
  const { exposures, quality, weighted_value, ...figures } = brands[0];
  assert.deepEqual(spans({ exposures }), [[0.95, 10.95]]);
  assert.deepEqual(figures, {
    name: 'A',
    seconds: 10,
    percent_of_programme: 50,
    longest_seconds: 10,
    logo_seconds: 15,
    solus_seconds: 8,
    share_of_voice: 10 / 15,
    share_of_frame: 0.9,
    mean_area_percent: 2,
    peak_area_percent: 3,
    centre_seconds: 10,
    clarity: 0.5,
    by_asset: { board: 5, shirt: 5, floor: 0, graphic: 0, unknown: 0 },
    spoken_mentions: null,
    full_value: 1000,
  });
  const size = (Math.sqrt(1 / 2) + 1) / 2;
  const position = (1 + (1 + 2 * (1 - Math.hypot(0.45, 0.4) * Math.SQRT2)) / 3) / 2;
  assert.ok(Math.abs(quality - (0.4 * size + 0.2 * (position + 0.5 + 0.9))) < 1e-4);
  assert.ok(Math.abs(weighted_value - 1000 * quality) < 0.01);
  assert.deepEqual([brands[1].centre_seconds, brands[1].solus_seconds], [0, 3]);
  assert.deepEqual([brands[2].seconds, brands[2].quality, brands[2].clarity, brands[2].full_value], [0, null, null, 0]);
});

test('short gaps are bridged, short runs dropped, and unreadable time never counted', async () => {
  const showings = [
    ['A', 10, 16],
    ['A', 20, 26],
    ['A', 50, 58],
    ['A', 100, 120],
    ['A', 123, 200],
  ];
  const { brands, gaps } = await reportOf(['A'], showings, {}, [120, 123]);
  assert.deepEqual(spans(brands[0]), [
    [0.95, 2.55],
    [9.95, 11.95],
    [12.25, 20],
  ]);
  assert.deepEqual(gaps, [{ start: 11.95, end: 12.25, reason: 'damaged' }]);
  assert.equal(brands[0].full_value, null);
});

test('a run too short to count takes no solus time from another brand', async () => {
  const { brands } = await reportOf(
    ['A', 'B'],
    [
      ['A', 10, 60],
      ['B', 20, 25],
    ],
  );
  assert.deepEqual([brands[0].solus_seconds, brands[0].share_of_voice], [5, 1]);
});

test('unlisted text is grouped across spellings and ranked by time', async () => {
  const text = (name, first, end) => [name, first, end, CENTRE, 'board', 'unlisted'];
  const { unlisted } = await reportOf(
    [],
    [text('Pellucid', 150, 180), text('QUILLON', 10, 60), text('QU1LLON', 50, 80), text('ILLON', 80, 100)],
  );
  assert.deepEqual(
    unlisted.map(({ text, seconds }) => [text, seconds]),
    [
      ['QUILLON', 9],
      ['Pellucid', 3],
    ],
  );
});

const run = fc
  .tuple(fc.nat(199), fc.integer({ min: 1, max: 60 }))
  .map(([first, length]) => ({ first, end: Math.min(200, first + length) }));
const samplesIn = (runs) =>
  new Set(runs.flatMap(({ first, end }) => Array.from({ length: end - first }, (_, index) => first + index)));

test('a union holds the same samples, in runs that never touch', () => {
  holds(
    fc.property(fc.array(run), (runs) => {
      const union = unionOf(runs);
      assert.deepEqual(samplesIn(union), samplesIn(runs));
      assert.ok(union.every(({ first }, index) => index === 0 || first > union[index - 1].end));
      const added = [];
      for (const n of [...samplesIn(runs)].sort((a, b) => a - b)) addSample(added, n);
      assert.deepEqual(added, union);
    }),
  );
});

test('what the rules leave is long enough, far enough apart, and loses no long run', () => {
  const seconds = fc.double({ min: 0, max: 4, noNaN: true });
  holds(
    fc.property(fc.array(run, { maxLength: 8 }), seconds, seconds, (runs, min_exposure, max_gap) => {
      const kept = applyRules(unionOf(runs), [], { min_exposure, max_gap }, sampling);
      assert.ok(kept.every((each) => secondsOf(each, sampling) >= min_exposure - 1e-6));
      assert.ok(kept.every(({ first }, index) => index === 0 || (first - kept[index - 1].end) / 10 > max_gap));
      for (const long of runs.filter((each) => secondsOf(each, sampling) >= min_exposure)) {
        assert.ok(kept.some(({ first, end }) => first <= long.first && end >= long.end));
      }
    }),
  );
});

test('the figures agree with each other, whatever was seen', async () => {
  const showing = fc.tuple(
    fc.constantFrom('A', 'B', 'C'),
    run,
    fc.constantFrom(CENTRE, CORNER),
    fc.constantFrom('board', 'unknown'),
  );
  await holds(
    fc.asyncProperty(fc.array(showing, { maxLength: 8 }), async (showings) => {
      const { brands } = await reportOf(
        ['A', 'B', 'C'],
        showings.map(([name, { first, end }, ...rest]) => [name, first, end, ...rest]),
      );
      const near = (a, b) => assert.ok(Math.abs(a - b) < 0.005, `${a} is not ${b}`);
      const sum = (values) => values.reduce((total, value) => total + value, 0);
      near(sum(brands.map((brand) => brand.share_of_voice)), brands[0].seconds > 0 ? 1 : 0);
      for (const brand of brands) {
        near(sum(brand.exposures.map(({ start, end }) => end - start)), brand.seconds);
        near(sum(Object.values(brand.by_asset)), brand.seconds);
        assert.ok(
          brand.logo_seconds >= brand.seconds && brand.seconds >= Math.max(brand.solus_seconds, brand.longest_seconds),
        );
      }
    }),
    60,
  );
});

test('blocks hold each sample once, and the samples fill the video', () => {
  holds(
    fc.property(fc.integer({ min: 40, max: 60_000 }), fc.constantFrom(0.75, 4.5, 6, 7.3, 30), (ms, rate) => {
      const clock = { rate, duration: ms / 1000, samples: Math.max(1, firstSampleFrom(ms / 1000, rate)) };
      let next = 0;
      for (let block = 0; block < blockCount(clock.duration); block++) {
        const [first, end] = samplesOf(block, clock);
        assert.equal(first, next);
        for (; next < end; next++)
          assert.ok(blockOf(next, clock) === block && edgeSeconds(next + 1, clock) > edgeSeconds(next, clock));
      }
      assert.equal(edgeSeconds(next, clock), clock.duration);
    }),
  );
});
