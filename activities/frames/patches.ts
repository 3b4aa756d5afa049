import type { Picture, Size } from '../../schema/geometry.js';

/** The standard deviation of a patch that starts at index `at`. */
export function spreadOf({ data, width: stride }: Picture, at: number, { width, height }: Size): number {
  let sum = 0;
  let squares = 0;
  for (let row = at, last = at + height * stride; row < last; row += stride) {
    for (let index = row; index < row + width; index++) {
      sum += data[index];
      squares += data[index] * data[index];
    }
  }
  const count = width * height;
  return Math.sqrt(Math.max(0, squares / count - (sum / count) ** 2));
}

/** The correlation, from -1 to 1, of two patches in grey pictures of one size. Brightness and contrast don't count. */
export function correlate(
  one: Picture,
  oneAt: number,
  other: Picture,
  otherAt: number,
  { width, height }: Size,
): number {
  const { data: as, width: stride } = one;
  const bs = other.data;
  const shift = otherAt - oneAt;
  let sumA = 0;
  let sumB = 0;
  let sumAA = 0;
  let sumBB = 0;
  let sumAB = 0;
  for (let row = oneAt, last = oneAt + height * stride; row < last; row += stride) {
    for (let index = row; index < row + width; index++) {
      const a = as[index];
      const b = bs[index + shift];
      sumA += a;
      sumB += b;
      sumAA += a * a;
      sumBB += b * b;
      sumAB += a * b;
    }
  }
  const count = width * height;
  const spread = Math.sqrt((sumAA - (sumA * sumA) / count + count) * (sumBB - (sumB * sumB) / count + count));
  return (sumAB - (sumA * sumB) / count) / spread;
}

/** Where, from -0.5 to 0.5, the peak lies around the middle one of three scores. */
export function peakOffset(before: number, middle: number, after: number): number {
  const curve = before - 2 * middle + after;
  return curve < -1e-6 ? Math.max(-0.5, Math.min(0.5, (before - after) / (2 * curve))) : 0;
}
