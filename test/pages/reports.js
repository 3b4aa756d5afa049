import { encodeJpeg } from '../../dist/media/picture.js';
import { Report } from '../../dist/schema/report.js';

/** A brand's entry from its runs, each `[start, end]`. */
export function brand(name, runs = [], changes = {}) {
  const seconds = runs.reduce((total, [start, end]) => total + end - start, 0);
  const ifSeen = (value) => (runs.length > 0 ? value : null);
  const exposures = runs.map(([start, end], index) => ({
    start,
    end,
    confidence: 0.93,
    source: 'ocr',
    asset: 'board',
    box: [
      [10, 20],
      [110, 20],
      [110, 50],
      [10, 50],
    ],
    evidence: `evidence/${Buffer.from(name).toString('hex')}-${index}.jpg`,
    evidence_time: start,
  }));
  return {
    name,
    exposures,
    seconds,
    percent_of_programme: 0,
    longest_seconds: seconds,
    logo_seconds: seconds,
    solus_seconds: 0,
    share_of_voice: 0,
    centre_seconds: 0,
    share_of_frame: ifSeen(0.5),
    clarity: ifSeen(0.7),
    mean_area_percent: ifSeen(1.25),
    peak_area_percent: ifSeen(2.5),
    quality: ifSeen(0.6),
    by_asset: { board: seconds, shirt: 0, floor: 0, graphic: 0, unknown: 0 },
    spoken_mentions: null,
    full_value: null,
    weighted_value: null,
    ...changes,
  };
}

export function report(brands, { name = 'final.mp4', duration = 60, spot_price = null, ...changes } = {}) {
  const allSeconds = brands.reduce((total, { seconds }) => total + seconds, 0) || 1;
  return Report.parse({
    format_version: 1,
    job_id: 'job-1',
    profile: 'sponsors',
    gaps: [],
    unlisted: [],
    model_usage: [],
    source: { name, duration, width: 1920, height: 1080 },
    rules: { min_exposure: 1, max_gap: 0.5, spot_price, weights: {} },
    brands: brands.map((entry) => ({ ...entry, share_of_voice: entry.seconds / allSeconds })),
    ...changes,
  });
}

export function greyJpeg(width, height) {
  return encodeJpeg({ width, height, channels: 3, data: new Uint8Array(width * height * 3).fill(128) });
}
