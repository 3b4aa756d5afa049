import type { Mask } from '../../media/masks.js';
import type { Pyramid } from '../../media/pyramid.js';
import { type Affine, IDENTITY, movePoint } from '../../media/quads.js';
import type { Picture } from '../../schema/geometry.js';
import { correlate, spreadOf } from './patches.js';

/** Another sample, and the map from level 0 of the one in question to its own. */
export interface Reference {
  picture: Pyramid;
  motion: Affine;
}

const SIDE_PX = 480;
const CELL = { width: 12, height: 9 };
/** Below this spread a cell is blank; below the second, too dull for a change in it to mean anything. */
const BLANK_SPREAD = 1.5;
const DULL_SPREAD = 7;
const SAME_LIKENESS = 0.7;

/** Shifts of up to two pixels, the nearest first. */
const NUDGES = Array.from({ length: 25 }, (_, index) => [(index % 5) - 2, Math.floor(index / 5) - 2]).sort(
  (a, b) => Math.hypot(...a) - Math.hypot(...b),
);

function markCells(picture: Picture, isSet: (x: number, y: number, spread: number) => boolean): Mask {
  const [width, height] = [Math.ceil(picture.width / CELL.width), Math.ceil(picture.height / CELL.height)];
  if (picture.width < CELL.width || picture.height < CELL.height)
    return { width, height, data: new Uint8Array(width * height).fill(1) };
  const data = Uint8Array.from({ length: width * height }, (_, cell) => {
    const x = Math.min(picture.width - CELL.width, Math.round(((cell % width) * picture.width) / width));
    const y = Math.min(picture.height - CELL.height, Math.round((Math.floor(cell / width) * picture.height) / height));
    return Number(isSet(x, y, spreadOf(picture, y * picture.width + x, CELL)));
  });
  return { width, height, data };
}

/** The cells that are not blank. */
export function busyCells(pyramid: Pyramid): Mask {
  return markCells(pyramid.level(pyramid.levelWithin(SIDE_PX)), (_x, _y, spread) => spread >= BLANK_SPREAD);
}

/** The cells that show something that none of the references has, neither where the camera would have put it nor in place. */
export function novelCells(pyramid: Pyramid, references: readonly Reference[]): Mask {
  const level = pyramid.levelWithin(SIDE_PX);
  const [picture, scale] = [pyramid.level(level), 2 ** level];
  const places = references.flatMap((reference) =>
    [reference.motion, IDENTITY].map((motion) => ({ other: reference.picture.level(level), motion })),
  );
  return markCells(picture, (x, y, spread) => {
    if (spread < DULL_SPREAD) return false;
    const centres = places.map(({ motion }) =>
      movePoint(motion, [(x + CELL.width / 2) * scale, (y + CELL.height / 2) * scale]),
    );
    return !NUDGES.some(([dx, dy]) =>
      places.some(({ other }, index) => {
        const left = Math.round(centres[index][0] / scale - CELL.width / 2) + dx;
        const top = Math.round(centres[index][1] / scale - CELL.height / 2) + dy;
        if (left < 0 || top < 0 || left + CELL.width > other.width || top + CELL.height > other.height) return false;
        return correlate(picture, y * picture.width + x, other, top * other.width + left, CELL) >= SAME_LIKENESS;
      }),
    );
  });
}
