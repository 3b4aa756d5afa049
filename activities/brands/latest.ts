import type { Quad } from '../../schema/geometry.js';
import type { BlockResult } from '../engine/stage.js';

/** An event is small, whatever a frame holds. */
const MOST_BOXES = 40;

/** The boxes of the last frame among `found`, for those who watch the job. */
export function latestOf(
  found: readonly { n: number; box: Quad; label: string; confidence: number }[],
  rate: number,
): BlockResult['latest'] {
  if (found.length === 0) return undefined;
  const seq = Math.max(...found.map(({ n }) => n));
  const boxes = found.filter(({ n }) => n === seq).slice(0, MOST_BOXES);
  return {
    seq,
    seconds: seq / rate,
    boxes: boxes.map(({ label, box, confidence }) => ({ label: label.slice(0, 120), box, confidence })),
  };
}
