import type { Quad, Rect } from './geometry.js';
import type { Asset, Source } from './report.js';

// What the brand stages store per block. `n` is a sample's number; boxes are in displayed pixels.

/** Something that a detector found in one look. */
export interface Region {
  n: number;
  box: Quad;
  score: number;
  /** A class of the user's own detector; absent for text. */
  label?: string;
}

/** One way to read a region: its box in reading order, and where the straightened picture lies on the look's sheet. */
export interface Crop {
  box: Quad;
  rect: Rect;
  clarity: number;
}

/** The crops of one look, stored as one JPEG. A region has several crops when it may read in more than one way. */
export interface Sheet {
  n: number;
  jpeg: { offset: number; length: number };
  regions: Crop[][];
}

/** A place in a line at which the recogniser saw a character, or half saw one. */
export interface Glyph {
  /** From 0 at the start of the line to 1 at its end. */
  at: number;
  /** Characters with their probabilities, the likeliest first. The empty string stands for no character. */
  options: [string, number][];
}

export interface Reading {
  text: string;
  /** The mean probability of its characters. */
  confidence: number;
  glyphs: Glyph[];
}

/** A line of text as it was read in one look. */
export interface Line extends Reading {
  id: string;
  n: number;
  box: Quad;
  clarity: number;
}

/** Sample number, shift of the centre in x and y, scale, and likeness to the look in which it was found. */
export type Step = [n: number, dx: number, dy: number, scale: number, likeness: number];

/** How something moves: fixed to the screen while the camera moves, with the scene, or by itself. */
export type Anchor = 'screen' | 'scene' | 'self' | 'unknown';

/** Where something found in one look is in the samples around it. Long lines are followed in equal pieces. */
export interface Trail {
  anchor: Anchor;
  /** For each piece, the samples in which it was seen, in order. */
  pieces: Step[][];
}

export type TrackedLine = Line & Trail;

/** A brand's logo or a class of the user's detector, found in one look and followed. */
export interface TrackedMark extends Trail {
  brand: string;
  n: number;
  box: Quad;
  score: number;
  clarity: number;
}

/** One copy of something in one sample. */
export interface Sighting {
  n: number;
  box: Quad;
  confidence: number;
  clarity: number;
  asset: Asset;
  source: Source;
  /** It was found in this very sample, and not followed into it. */
  found: boolean;
}

/** What `match_brands` stores: a listed brand, unlisted text, or a line that could not be read. */
export interface Appearance {
  kind: 'brand' | 'unlisted' | 'unresolved';
  /** The brand's name, the text, or the line's id. */
  name: string;
  sightings: Sighting[];
}
