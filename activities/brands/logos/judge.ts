import { gradientsOf, type Patch } from './patch.js';
import { clamp, type Plane } from './plane.js';

/** Sums over a part of the patch, of gradients that are levelled so that faint edges count nearly as strong ones do. */
interface Part {
  strip: number;
  mark: number;
  seen: number;
  product: number;
}

const STRIPS = 10;

function partsOf(patch: Patch, seen: Plane, sign: number): Part[] {
  const { plane: { width, height }, dx, dy, pixels } = patch;
  const { dx: sx, dy: sy } = gradientsOf(seen);
  let [markEnergy, product] = [1e-9, 0];
  for (const at of pixels) {
    markEnergy += dx[at] * dx[at] + dy[at] * dy[at];
    product += sign * (dx[at] * sx[at] + dy[at] * sy[at]);
  }
  const markKnee = markEnergy / pixels.length;
  const seenKnee = markKnee * (product / markEnergy) ** 2 + 0.1;
  const long = Math.max(width, height);
  const lanes = clamp(Math.round(Math.min(width, height) / 12), 2, 4);
  const parts = Array.from({ length: STRIPS * lanes }, (_, i) => ({ strip: Math.floor(i / lanes), mark: 0, seen: 0, product: 0 }));
  for (const at of pixels) {
    const y = (at / width) | 0;
    const x = at - y * width;
    const along = (width >= height ? x : y) / long;
    const across = width >= height ? y / height : x / width;
    const part = parts[((along * STRIPS) | 0) * lanes + ((across * lanes) | 0)];
    const mark = dx[at] * dx[at] + dy[at] * dy[at];
    const shown = sx[at] * sx[at] + sy[at] * sy[at];
    part.mark += mark / (mark + markKnee);
    part.seen += shown / (shown + seenKnee);
    part.product += (sign * (dx[at] * sx[at] + dy[at] * sy[at])) / Math.sqrt((mark + markKnee) * (shown + seenKnee));
  }
  return parts;
}

function sumOf(parts: Part[], key: 'mark' | 'seen' | 'product'): number {
  return parts.reduce((sum, part) => sum + part[key], 0);
}

const correlationOf = (parts: Part[]) => sumOf(parts, 'product') / Math.sqrt(sumOf(parts, 'mark') * sumOf(parts, 'seen') + 1e-9);

function worstOf(parts: Part[]): number {
  const ranked = parts.map((part) => ({ weight: part.mark, value: correlationOf([part]) })).sort((a, b) => a.value - b.value);
  const quota = 0.2 * sumOf(parts, 'mark');
  let [left, sum] = [quota, 0];
  for (const { weight, value } of ranked) {
    sum += Math.min(weight, left) * value;
    left -= Math.min(weight, left);
  }
  return sum / quota;
}

export function judge(patch: Patch, seen: Plane, sign: number): any {
  const parts = partsOf(patch, seen, sign);
  const total = sumOf(parts, 'mark');
  const scoreOf = (p: Part[]) => (correlationOf(p) + worstOf(p)) / 2;
  let best = { score: scoreOf(parts), hidden: 0 };
  for (let from = 0; from < STRIPS; from++) for (let to = from; to < Math.min(STRIPS, from + 4); to++) {
    const shown = parts.filter(({ strip }) => strip < from || strip > to);
    const hidden = 1 - sumOf(shown, 'mark') / total;
    const score = scoreOf(shown) - 0.4 * hidden;
    if (hidden < 0.42 && score > best.score) best = { score, hidden };
  }
  return { ...best, all: correlationOf(parts), worst: worstOf(parts), n: total };
}
