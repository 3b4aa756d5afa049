import { type Patch, warp } from './patch.js';
import { chain, type Pose, solve } from './pose.js';
import type { Pyramid } from './pyramid.js';

export interface Fit {
  pose: Pose;
  /** Of the gradients, before the last step. */
  correlation: number;
}

const SETTLED_PX = 0.12;
const row = new Float64Array(10);

/**
 * Moves `pose` until the frame fits the patch, by Gauss-Newton steps that also fit brightness and contrast.
 * Pixels that stay far off, such as a player's in front of the board, count for less.
 */
export function align(
  pyramid: Pyramid,
  start: Pose,
  sign: number,
  patch: Patch,
  steps: number,
  perspective: boolean,
): Fit {
  const { plane, dx, dy, pixels, du, dv } = patch;
  const { width, height, data } = plane;
  const n = perspective ? 10 : 8;
  const weights = new Float32Array(pixels.length).fill(1);
  let pose = start;
  let correlation = 0;
  for (let step = 0; step < steps; step++) {
    const seen = warp(pyramid, pose, patch).data;
    let [total, meanMark, meanSeen, spread] = [1e-9, 0, 0, 0];
    let [markEnergy, seenEnergy, product] = [1e-9, 1e-9, 0];
    for (let i = 0; i < pixels.length; i++) {
      const at = pixels[i];
      const weight = weights[i];
      const gx = (seen[at + 1] - seen[at - 1]) / 2;
      const gy = (seen[at + width] - seen[at - width]) / 2;
      total += weight;
      meanMark += weight * data[at];
      meanSeen += weight * seen[at];
      spread += weight * data[at] * data[at];
      markEnergy += weight * (dx[at] * dx[at] + dy[at] * dy[at]);
      seenEnergy += weight * (gx * gx + gy * gy);
      product += weight * (gx * dx[at] + gy * dy[at]);
    }
    meanMark /= total;
    meanSeen /= total;
    const variance = spread / total - meanMark * meanMark + 1e-6;
    correlation = (sign * product) / Math.sqrt(markEnergy * seenEnergy);
    if (!(correlation > Math.min(0.5, 0.1 + 0.1 * step))) break;
    const gain = sign * Math.sqrt(markEnergy / seenEnergy);
    const matrix = new Float64Array(n * n);
    const vector = new Float64Array(n);
    for (let i = 0; i < pixels.length; i++) {
      const at = pixels[i];
      const error = data[at] - meanMark - gain * (seen[at] - meanSeen);
      const weight = (weights[i] = 1 / (1 + (error * error) / variance));
      const y = (at / width) | 0;
      const x = at - y * width;
      // Neighbours in a smooth patch say much the same, so half of them will do.
      if ((x + y) & 1) continue;
      const u = (x + 0.5 - width / 2) * du;
      const v = (y + 0.5 - height / 2) * dv;
      const gu = (dx[at] + (gain * (seen[at + 1] - seen[at - 1])) / 2) / (2 * du);
      const gv = (dy[at] + (gain * (seen[at + width] - seen[at - width])) / 2) / (2 * dv);
      // The unknowns: brightness, contrast, then the eight numbers of a pose.
      row[0] = 1;
      row[1] = data[at] - meanMark;
      row[2] = gu * u;
      row[3] = gu * v;
      row[4] = gu;
      row[5] = gv * u;
      row[6] = gv * v;
      row[7] = gv;
      row[8] = -(gu * u + gv * v) * u;
      row[9] = -(gu * u + gv * v) * v;
      for (let j = 0; j < n; j++) {
        const weighted = weight * row[j];
        vector[j] += weighted * error;
        for (let k = j; k < n; k++) matrix[j * n + k] += weighted * row[k];
      }
    }
    for (let j = 0; j < n; j++) matrix[j * n + j] = matrix[j * n + j] * (j < 8 ? 1.01 : 1.1) + 1e-6;
    const [, , a, b, c, d, e, f, g = 0, h = 0] = solve(matrix, vector);
    pose = chain([1 + a, b, c, d, 1 + e, f, g, h], pose);
    const [halfU, halfV] = [(width * du) / 2, (height * dv) / 2];
    const movedX = (Math.abs(a) * halfU + Math.abs(b) * halfV + Math.abs(c)) / du;
    const movedY = (Math.abs(d) * halfU + Math.abs(e) * halfV + Math.abs(f)) / dv;
    if (Math.max(movedX, movedY) < SETTLED_PX) break;
  }
  return { pose, correlation };
}
