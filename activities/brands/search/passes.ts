import type { Affine } from '../../../media/quads.js';
import { DETECTOR_STEP_PX } from '../../../models/ocr/detect.js';
import type { BoardLine, Field, Look } from '../../../schema/footage.js';
import type { Rect, Size } from '../../../schema/geometry.js';
import type { DetectObjectsConfig } from '../../../schema/stages/brands.js';
import { windowsOf } from './windows.js';

/** One run of the text detector: the size of its input, and the map from that input to displayed pixels. */
export interface Pass {
  size: Size;
  toDisplay: Affine;
}

export interface Scene {
  display: Size;
  look: Look;
  field: Field | undefined;
  boardLines: readonly BoardLine[];
}

/** Shares of `config.side`. The wide view catches giant lettering, and names on a field that is otherwise left out. */
const WIDE_VIEW = 0.3;
const CLOSE_VIEW = 1.5;
const MOST_ENLARGED = 2.5;

const inSteps = (px: number) => Math.max(1, Math.round(px / DETECTOR_STEP_PX)) * DETECTOR_STEP_PX;

function windowPass(rect: Rect, scale: number, slope = 0): Pass {
  const size = { width: inSteps(rect.width * scale), height: inSteps(rect.height * scale) };
  const [stepX, stepY] = [rect.width / size.width, rect.height / size.height];
  return { size, toDisplay: [stepX, 0, rect.x, slope * stepX, stepY, rect.y] };
}

/** A board's upright strokes stay upright from any angle, so its band is levelled by a shear and not by a turn. */
function bandPass({ from, to, heightPx }: BoardLine, display: Size, scale: number, heights: number): Pass {
  const slope = (to[1] - from[1]) / (to[0] - from[0]);
  const [left, right] = [Math.max(0, from[0] - display.width * 0.06), Math.min(display.width, to[0] + display.width * 0.06)];
  const top = from[1] + (left - from[0]) * slope - heightPx * heights;
  return windowPass({ x: left, y: top, width: right - left, height: heightPx * (heights + 0.2) }, scale, slope);
}

/** The detector runs for one look, the most trusted first. */
export function passesOf({ display, look, field, boardLines }: Scene, config: DetectObjectsConfig): Pass[] {
  const scaleOf = (share: number) => Math.min(MOST_ENLARGED, (config.side * share) / Math.max(display.width, display.height));
  const frame = { x: 0, y: 0, ...display };
  // A surface with no boards at its edge may be a wall or a backdrop, so it is searched like the rest.
  const windows = windowsOf(look, boardLines.length > 0 ? field : undefined, display);
  const close = windows.map((window) => windowPass(window, scaleOf(1)));
  if (!look.whole || windows.length === 0) return close;

  const bands = (share: number, heights: number) => boardLines.map((line) => bandPass(line, display, scaleOf(share), heights));
  if (!config.thorough) return [...(config.boards ? bands(CLOSE_VIEW, 1) : []), ...close, windowPass(frame, scaleOf(WIDE_VIEW))];
  return [
    ...bands(CLOSE_VIEW * 1.5, 1),
    ...bands(1, 2.5),
    ...windows.map((window) => windowPass(window, scaleOf(CLOSE_VIEW))),
    windowPass(frame, scaleOf(1)),
    windowPass(frame, scaleOf(0.55)),
    windowPass(frame, scaleOf(WIDE_VIEW)),
  ];
}
