import type { Picture, Quad, Rect } from '../schema/geometry.js';
import { fitWithin, resizePicture } from './picture.js';
import { type Affine, boundsOf, distance, invert, moveQuad, pointIn, rectQuad, scaleQuad } from './quads.js';
import { paste, warp } from './warp.js';

type Colour = [red: number, green: number, blue: number];

const HIGHLIGHT: Colour = [255, 224, 0];
const SHADOW: Colour = [0, 0, 0];
const WHITE: Colour = [255, 255, 255];

/** Draws the outline into an RGB picture. What falls outside is left out. */
export function drawQuad({ data, width, height }: Picture, quad: Quad, colour: Colour, thicknessPx: number): void {
  quad.forEach((from, index) => {
    const to = quad[(index + 1) % 4];
    const steps = Math.ceil(distance(from, to)) || 1;
    for (let step = 0; step <= steps; step++) {
      const [left, top] = [0, 1].map((axis) =>
        Math.round(from[axis] + ((to[axis] - from[axis]) * step) / steps - thicknessPx / 2),
      );
      for (let y = Math.max(0, top); y < Math.min(height, top + thicknessPx); y++) {
        for (let x = Math.max(0, left); x < Math.min(width, left + thicknessPx); x++) {
          const at = (y * width + x) * 3;
          [data[at], data[at + 1], data[at + 2]] = colour;
        }
      }
    }
  });
}

function highlight(picture: Picture, box: Quad, thicknessPx: number): void {
  drawQuad(picture, box, SHADOW, thicknessPx + 2);
  drawQuad(picture, box, HIGHLIGHT, thicknessPx);
}

/** The corner that is furthest from the box. */
function insetRect({ width, height }: Picture, box: Quad): Rect {
  const size = {
    width: Math.round(width * (width > height ? 0.36 : 0.7)),
    height: Math.round(Math.min(width, height) * 0.26),
  };
  const [[x, y], margin] = [pointIn(box, 0.5, 0.5), Math.round(Math.min(width, height) / 50)];
  return {
    ...size,
    x: x > width / 2 ? margin : width - size.width - margin,
    y: y > height / 2 ? margin : height - size.height - margin,
  };
}

/** The frame, at most `sidePx` long, with the box drawn and, where the box is small, a magnified view of it in a corner. */
export async function evidencePicture(frame: Picture, box: Quad, sidePx: number): Promise<Picture> {
  const picture = await resizePicture(frame, fitWithin(frame, sidePx));
  const scale = picture.width / frame.width;
  const [inset, bounds] = [insetRect(picture, scaleQuad(box, scale)), boundsOf(box)];
  const step = Math.max(0.2, (bounds.width * 1.25) / inset.width, (bounds.height * 1.4) / inset.height);
  highlight(picture, scaleQuad(box, scale), 4);
  if (step * scale > 0.8 || Math.min(inset.width, inset.height) < 40) return picture;

  const start = (centre: number, span: number, limit: number) => Math.max(0, Math.min(limit - span, centre - span / 2));
  const left = start(bounds.x + bounds.width / 2, inset.width * step, frame.width);
  const top = start(bounds.y + bounds.height / 2, inset.height * step, frame.height);
  const toFrame: Affine = [step, 0, left, 0, step, top];
  const view = warp(frame, toFrame, inset);
  highlight(view, moveQuad(invert(toFrame), box), 5);
  paste(picture, view, inset.x, inset.y);
  drawQuad(picture, rectQuad(inset), WHITE, 5);
  return picture;
}
