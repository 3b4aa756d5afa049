import { z } from 'zod';

export const Point = z.tuple([z.number(), z.number()]);
export type Point = z.infer<typeof Point>;

/** Four corners in reading order: top left, top right, bottom right, bottom left. Pixel centres lie at +0.5. */
export const Quad = z.tuple([Point, Point, Point, Point]);
export type Quad = z.infer<typeof Quad>;

export interface Size {
  width: number;
  height: number;
}

export interface Rect extends Size {
  x: number;
  y: number;
}

/** Rows of interleaved bytes with no padding: RGB when `channels` is 3, grey when it is 1. */
export interface Picture extends Size {
  channels: 1 | 3;
  data: Uint8Array;
}

/** What every detector returns. */
export interface Detection {
  box: Quad;
  /** 0 to 1. */
  score: number;
  /** The detector's class or the logo's brand; absent for a line of text. */
  label?: string;
}
