import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { comparisonCsv, exposuresCsv, summaryCsv } from '../../dist/activities/brands/pages/csv.js';
import { holds } from '../support/property.js';
import { brand, report } from './reports.js';

const records = (text) => parse(text, { columns: true, bom: true });
const match = report([
  brand(
    'Acme',
    [
      [1.1, 3.3],
      [10, 14],
    ],
    { seconds: 6.2 },
  ),
  brand('Zed', [[5, 6]]),
  brand('Absent'),
]);

test('the summary has a row for each brand, with unknown figures empty', () => {
  const [acme, , absent] = records(summaryCsv(match));
  assert.deepEqual(
    [acme.input, acme.name, acme.exposures, acme.seconds, acme.quality],
    ['final.mp4', 'Acme', '2', '6.2', '0.6'],
  );
  assert.deepEqual([absent.seconds, absent.clarity, absent.spoken_mentions], ['0', '', '']);
});

test('the summary holds every figure of report.json', () => {
  const [row] = records(summaryCsv(match));
  assert.deepEqual(
    Object.keys(match.brands[0]).filter((key) => !(key in row)),
    ['by_asset'],
  );
  assert.equal(records(summaryCsv(match))[1].board_seconds, '1');
});

test('exposures are listed in order of time', () => {
  const rows = records(exposuresCsv(match)).map((row) =>
    [row.name, row.start, row.seconds, row.box_x3, row.box_y3].join(),
  );
  assert.deepEqual(rows, ['Acme,1.1,2.2,110,50', 'Zed,5,1,110,50', 'Acme,10,4,110,50']);
});

test('the comparison has a row for each input and brand, and always a header', () => {
  const rows = records(comparisonCsv([match, report([brand('Acme')], { name: 'b.mp4' })]));
  assert.deepEqual(
    rows.map(({ input }) => input),
    ['final.mp4', 'final.mp4', 'final.mp4', 'b.mp4'],
  );
  assert.match(comparisonCsv([]), /^input,name,[a-z_,]+\r\n$/);
});

test('only text beyond ASCII brings a byte-order mark', () => {
  assert.match(summaryCsv(match), /^input,/);
  assert.match(summaryCsv(report([brand('Nestlé')])), /^\ufeffinput,/);
});

test('no name becomes a formula or breaks its row', () => {
  const names = fc.string({ unit: fc.constantFrom(...'=+-@a1 ,;"\t\r\n'), minLength: 1 });
  holds(
    fc.property(names, (name) => {
      const named = report([brand(name, [[0, 1]])], { name });
      for (const rows of [summaryCsv(named), exposuresCsv(named)].map(records)) {
        assert.equal(rows.length, 1);
        for (const cell of [rows[0].name, rows[0].input]) {
          assert.doesNotMatch(cell, /(^|;)\s*[=+\-@]/);
          assert.equal(cell.replaceAll("'", ''), name);
        }
      }
    }),
  );
});
