import type { Report } from '../../../schema/report.js';
import { counted, decimal, isPicture, isSeen, percent, share, span, sum } from './format.js';
import type { Headline } from './layout.js';

/** The time in which any of the runs is on. */
function unionSeconds(runs: { start: number; end: number }[]): number {
  let [total, reached] = [0, 0];
  for (const { start, end } of runs.toSorted((a, b) => a.start - b.start)) {
    total += Math.max(0, end - Math.max(start, reached));
    reached = Math.max(reached, end);
  }
  return total;
}

export const brandedSeconds = ({ brands }: Report) => unionSeconds(brands.flatMap(({ exposures }) => exposures));
export const unreadSeconds = ({ gaps }: Report) => unionSeconds(gaps);

function unlistedHeadlines(report: Report): Headline[] {
  const [first] = report.unlisted;
  const count = { label: 'Possible sponsors', value: decimal(report.unlisted.length), detail: 'not on a brand list' };
  if (!first) return [];
  if (isPicture(report)) return [count];
  return [count, { label: 'Most seen text', value: first.text, detail: `${span(first.seconds)} on screen` }];
}

export function reportHeadlines(report: Report): Headline[] {
  const { brands, source, rules } = report;
  if (brands.length === 0) return unlistedHeadlines(report);
  const seen = brands.filter(isSeen);
  const found = { label: 'Brands seen', value: decimal(seen.length), detail: `of ${decimal(brands.length)} listed` };
  if (seen.length === 0) return report.unlisted.length > 0 ? [found, ...unlistedHeadlines(report)] : [];
  if (isPicture(report)) {
    const [largest] = seen.toSorted((a, b) => (b.mean_area_percent ?? 0) - (a.mean_area_percent ?? 0));
    const detail = `${percent(largest.mean_area_percent, 2)} of the picture`;
    return [found, { label: 'Largest', value: largest.name, detail }, ...unlistedHeadlines(report)];
  }
  const branded = brandedSeconds(report);
  const exposures = counted(sum(seen.map((brand) => brand.exposures.length)), 'exposure');
  const value = {
    label: 'Weighted value',
    value: decimal(sum(seen.map((brand) => brand.weighted_value))),
    detail: `full value ${decimal(sum(seen.map((brand) => brand.full_value)))}`,
  };
  return [
    found,
    {
      label: 'Branded time',
      value: span(branded),
      detail: `${share(branded / source.duration, 0)} of the video · ${exposures}`,
    },
    { label: 'Most seen', value: seen[0].name, detail: `${share(seen[0].share_of_voice)} share of voice` },
    ...(rules.spot_price === null ? [] : [value]),
  ];
}
