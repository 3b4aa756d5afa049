import { resizePicture, turnLeft } from '../../../media/picture.js';
import {
  type Affine,
  areaOf,
  boundsOf,
  compose,
  contains,
  heightOf,
  lengthOf,
  moveQuad,
  overlapOf,
  partOf,
  pointIn,
  rectQuad,
  sharedArea,
} from '../../../media/quads.js';
import { warp } from '../../../media/warp.js';
import type { Detection, Picture, Quad, Size } from '../../../schema/geometry.js';
import type { Pass } from './passes.js';

type Detect = (picture: Picture) => Promise<Detection[]>;

/** In a turned view, level lettering counts from this height on. */
const LARGE_PX = 28;

const thickness = (box: Quad) => Math.min(heightOf(box), lengthOf(box));

function render(frame: Picture, display: Size, { size, toDisplay }: Pass): Promise<Picture> | Picture {
  const toFrame = compose(toDisplay, [frame.width / display.width, 0, 0, 0, frame.height / display.height, 0]);
  if (toFrame[3] !== 0) return warp(frame, toFrame, size);
  const bounds = boundsOf(moveQuad(toFrame, rectQuad({ x: 0, y: 0, ...size })));
  const [x, y, width, height] = [bounds.x, bounds.y, bounds.width, bounds.height].map(Math.round);
  const inside = x >= 0 && y >= 0 && width > 0 && height > 0 && x + width <= frame.width && y + height <= frame.height;
  return inside ? resizePicture(frame, size, { x, y, width, height }) : warp(frame, toFrame, size);
}

async function detectTurned(picture: Picture, detect: Detect): Promise<Detection[]> {
  const back: Affine = [0, -1, picture.width, 1, 0, 0];
  const found = await detect(await turnLeft(picture));
  return found
    .filter(({ box }) => lengthOf(box) > heightOf(box) || lengthOf(box) > LARGE_PX) // Small level lines are seen better upright.
    .map(({ box: [a, b, c, d], score }) => ({ box: moveQuad(back, [d, a, b, c]), score }));
}

/** A line that runs into the side of its window may go on, and half a word could pass for a short name. */
function extendCutEnds(box: Quad, size: Size): Quad {
  const more = (1.5 * heightOf(box)) / lengthOf(box);
  const isCut = (u: number) =>
    !contains({ x: 0, y: -size.height, width: size.width, height: 3 * size.height }, pointIn(box, u, 0.5));
  return more > 2 ? box : partOf(box, isCut(0) ? -more : 0, isCut(1) ? 1 + more : 1);
}

function isKnown({ box }: Detection, known: readonly Detection[], keepVariants: boolean): boolean {
  if (keepVariants) return known.some((other) => overlapOf(box, other.box) > 0.85);
  const peers = known.filter((other) => thickness(other.box) > thickness(box) * 0.4);
  return peers.reduce((sum, other) => sum + sharedArea(box, other.box), 0) > 0.35 * areaOf(box);
}

/** Runs each pass, and gives the lines in displayed pixels. With `keepVariants`, other boxes round a known line stay too. */
export async function findText(
  frame: Picture,
  display: Size,
  passes: readonly Pass[],
  detect: Detect,
  keepVariants: boolean,
): Promise<Detection[]> {
  const lines: Detection[] = [];
  const screen = rectQuad({ x: 0, y: 0, ...display });
  for (const pass of passes) {
    const picture = await render(frame, display, pass);
    const found = (await (pass.turned ? detectTurned(picture, detect) : detect(picture))).map(({ box, score }) => {
      const [plain, extended] = [box, extendCutEnds(box, pass.size)].map((quad) => moveQuad(pass.toDisplay, quad));
      return { box: sharedArea(extended, screen) > 0.98 * areaOf(extended) ? extended : plain, score };
    });
    lines.push(
      ...found.filter(
        (line) => sharedArea(line.box, screen) > 0.5 * areaOf(line.box) && !isKnown(line, lines, keepVariants),
      ),
    );
  }
  return lines;
}
