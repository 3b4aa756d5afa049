import { createRequire } from 'node:module';
import opentype, { type Font } from 'opentype.js';
import type { Point } from '../schema/geometry.js';

let loaded: Font | undefined;

const loadFont = () =>
  (loaded ??= opentype.loadSync(createRequire(import.meta.url).resolve('dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf')));

export const letteringWidth = (text: string, sizePx: number): number => loadFont().getAdvanceWidth(text, sizePx);

/** Text as an SVG path centred on a point. The font ships with the project, since a machine may have none. */
export function lettering(text: string, [x, y]: Point, sizePx: number, colour: string): string {
  const path = loadFont().getPath(text, x - letteringWidth(text, sizePx) / 2, y + sizePx * 0.36, sizePx);
  return `<path fill="${colour}" d="${path.toPathData(1)}"/>`;
}

export function rectangle(x: number, y: number, width: number, height: number, colour: string): string {
  return `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="${colour}"/>`;
}

export function svg(width: number, height: number, shapes: readonly string[]): Buffer {
  return Buffer.from(
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${shapes.join('')}</svg>`,
  );
}
