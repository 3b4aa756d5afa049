import { BLOCK_SECONDS } from './blocks.js';
import type { Point, Rect, Size } from './geometry.js';
import type { Sampling } from './stages/frames.js';

// What the frame stages store per block. `n` is a sample's number; positions are in displayed pixels.

/** Row by row, the lengths of alternating runs, the first of them unset. It spans the whole frame. */
export interface PackedMask extends Size {
  runs: number[];
}

/** A sample's JPEGs within its block's pack, or the reason why it has none. */
export interface Frame {
  n: number;
  small?: { offset: number; length: number };
  full?: { offset: number; length: number };
  gap?: string;
}

/** A full-size frame that is to be searched. */
export interface Look {
  /** The `first` of a block or shot and one `again` take the whole frame; `changes` only what its neighbours don't show. */
  kind: 'first' | 'again' | 'changes';
  cells: PackedMask;
}

export interface Moment {
  n: number;
  /** How the camera moved the picture since the sample before, as an affine map. */
  motion: [number, number, number, number, number, number];
  /** A new shot starts here. */
  cut: boolean;
  /** Unlike its neighbours, which are like each other. */
  flash: boolean;
  look?: Look;
}

export interface Field {
  n: number;
  /** The convex outline of the playing surface. */
  outline: Point[];
  /** Bare surface, with its lines and its distant players. */
  plain: PackedMask;
  /** Upright things that stand on it: players, near or far. */
  figures: Rect[];
  /** Wide things that it surrounds: mats and painted names. */
  marks: Rect[];
}

/** The foot of a row of boards, from left to right, and the height of the band above it in which they stand. */
export interface BoardLine {
  n: number;
  from: Point;
  to: Point;
  heightPx: number;
}

type Clock = Pick<Sampling, 'rate' | 'samples' | 'duration'>;

export const firstSampleFrom = (seconds: number, rate: number): number => Math.max(0, Math.ceil(seconds * rate - 1e-6));

export const blockOf = (n: number, { rate }: Clock): number => Math.floor((n + 1e-6) / rate / BLOCK_SECONDS);

/** The first sample of a block, and the first after it. */
export function samplesOf(block: number, { rate, samples }: Clock): [first: number, end: number] {
  const edge = (index: number) => Math.min(samples, firstSampleFrom(index * BLOCK_SECONDS, rate));
  return [edge(block), edge(block + 1)];
}

/** When sample `n` takes over from the one before: halfway between them, since the change came at some time in between. */
export function edgeSeconds(n: number, { rate, samples, duration }: Clock): number {
  if (n <= 0) return 0;
  return n >= samples ? duration : (n - 0.5) / rate;
}
