import { moveQuad, overlapOf, rectQuad } from '../../media/quads.js';
import type { Quad } from '../../schema/geometry.js';
import type { Floats } from '../onnx.js';
import { classCountOf, type Layout } from './layout.js';

export interface Thresholds {
  minScore: number;
  /** Of two boxes of one class whose intersection over union is greater, the weaker is dropped. */
  maxOverlap: number;
}

/** In the pixels of the model's input. */
export interface Candidate {
  box: Quad;
  score: number;
  classIndex: number;
}

/** These bound the time that suppression takes when `minScore` is near 0. */
const MAX_CANDIDATES = 10_000;
const MAX_DETECTIONS = 300;

/** The corners start at the top left whichever side the model calls the width. The angle is clockwise. */
function turnedBox(cx: number, cy: number, w: number, h: number, radians = 0): Quad {
  const quarters = Math.round(radians / (Math.PI / 2));
  const [width, height] = quarters % 2 === 0 ? [w, h] : [h, w];
  const rest = radians - (quarters * Math.PI) / 2;
  const [cos, sin] = [Math.cos(rest), Math.sin(rest)];
  return moveQuad([cos, -sin, cx, sin, cos, cy], rectQuad({ x: -width / 2, y: -height / 2, width, height }));
}

function readCandidates(layout: Layout, { data, dims }: Floats, minScore: number): Candidate[] {
  const [, rows, columns] = dims;
  const byChannel = layout === 'v8' || layout === 'obb';
  const [count, boxStep, valueStep] = byChannel ? [columns, 1, columns] : [rows, columns, 1];
  const classCount = classCountOf(layout, dims);
  const firstClass = layout === 'v5' ? 5 : 4;
  const angleAt = layout === 'obb' ? rows - 1 : layout === 'end_to_end_obb' ? 6 : undefined;

  const candidates: Candidate[] = [];
  for (let index = 0, start = 0; index < count; index++, start += boxStep) {
    let score = byChannel ? 1 : data[start + 4];
    if (score < minScore) continue;
    let classIndex = classCount === undefined ? data[start + 5] : 0;
    if (classCount !== undefined) {
      let best = 0;
      for (let i = 0, at = start + firstClass * valueStep; i < classCount; i++, at += valueStep) {
        if (data[at] > best) [best, classIndex] = [data[at], i];
      }
      score *= best;
    }
    if (!(score > 0 && score >= minScore)) continue;

    const [a, b, c, d] = [0, 1, 2, 3].map((value) => data[start + value * valueStep]);
    const [cx, cy, w, h] = layout === 'end_to_end' ? [(a + c) / 2, (b + d) / 2, c - a, d - b] : [a, b, c, d];
    const radians = angleAt === undefined ? 0 : data[start + angleAt * valueStep];
    if (!(w > 0 && h > 0 && Number.isFinite(cx + cy + w + h + radians))) continue;
    candidates.push({ box: turnedBox(cx, cy, w, h, radians), score: Math.min(1, score), classIndex });
  }
  return candidates;
}

function suppress(bestFirst: Candidate[], maxOverlap: number): Candidate[] {
  const kept: Candidate[] = [];
  for (const candidate of bestFirst.slice(0, MAX_CANDIDATES)) {
    const hides = ({ box, classIndex }: Candidate) =>
      classIndex === candidate.classIndex && overlapOf(box, candidate.box) > maxOverlap;
    if (!kept.some(hides)) kept.push(candidate);
    if (kept.length === MAX_DETECTIONS) break;
  }
  return kept;
}

/** The objects in the batch's first image, best first. An end-to-end model has dropped its duplicates itself. */
export function decode(layout: Layout, output: Floats, { minScore, maxOverlap }: Thresholds): Candidate[] {
  const candidates = readCandidates(layout, output, minScore).sort((a, b) => b.score - a.score);
  return layout.startsWith('end_to_end') ? candidates : suppress(candidates, maxOverlap);
}
