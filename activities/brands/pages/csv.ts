import { stringify } from 'csv-stringify/sync';
import { Asset, type BrandReport, type Report } from '../../../schema/report.js';

type Cell = string | number | null;

const FIGURES = [
  'seconds',
  'percent_of_programme',
  'longest_seconds',
  'logo_seconds',
  'solus_seconds',
  'share_of_voice',
  'share_of_frame',
  'mean_area_percent',
  'peak_area_percent',
  'centre_seconds',
  'clarity',
  'quality',
  'full_value',
  'weighted_value',
] as const satisfies (keyof BrandReport)[];

const SUMMARY_HEADER = [
  ...['input', 'name', 'exposures', ...FIGURES],
  ...Asset.options.map((asset) => `${asset}_seconds`),
  'spoken_mentions',
];

const EXPOSURES_HEADER = [
  ...['input', 'name', 'start', 'end', 'seconds', 'confidence', 'source', 'asset', 'evidence', 'evidence_time'],
  ...[1, 2, 3, 4].flatMap((corner) => [`box_x${corner}`, `box_y${corner}`]),
];

/** Where a formula could start: a cell's start, or after what a spreadsheet in another locale takes for a cell's end. */
const FORMULA_START = /(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])|^(?=[\t\r\n])/g;

/** Excel needs a byte-order mark to read UTF-8, and scripts trip over one, so it is there only beyond ASCII. */
function toCsv(rows: Cell[][]): string {
  const text = stringify(rows, {
    record_delimiter: 'windows',
    quoted_match: /[\r\n]/,
    cast: { string: (cell) => cell.replace(FORMULA_START, "$1'") },
  });
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}

function summaryRows({ source, brands }: Report): Cell[][] {
  return brands.map((brand) => [
    source.name,
    brand.name,
    brand.exposures.length,
    ...FIGURES.map((figure) => brand[figure]),
    ...Asset.options.map((asset) => brand.by_asset[asset]),
    brand.spoken_mentions?.length ?? null,
  ]);
}

/** One row for each input and listed brand. Unknown figures are empty. */
export function comparisonCsv(reports: Report[]): string {
  return toCsv([SUMMARY_HEADER, ...reports.flatMap(summaryRows)]);
}

/** One row for each listed brand, seen or not. */
export function summaryCsv(report: Report): string {
  return comparisonCsv([report]);
}

/** One row for each exposure, in order of time. */
export function exposuresCsv({ source: input, brands }: Report): string {
  const rows = brands
    .flatMap(({ name, exposures }) => exposures.map((exposure) => ({ name, ...exposure })))
    .sort((a, b) => a.start - b.start)
    .map(({ name, start, end, confidence, source, asset, evidence, evidence_time, box }) => [
      ...[input.name, name, start, end, Number((end - start).toFixed(6))],
      ...[confidence, source, asset, evidence, evidence_time, ...box.flat()],
    ]);
  return toCsv([EXPOSURES_HEADER, ...rows]);
}
