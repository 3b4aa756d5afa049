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
  /** The input is then given a quarter turn to the left. */
  turned: boolean;
}

export interface Scene {
  display: Size;
  look: Look;
  field: Field | undefined;
  boardLines: readonly BoardLine[];
}

/** How the detector sees a window: its scale along and across, as shares of `config.side`. */
type View = readonly [x: number, y: number];

/**
 * The detector finds other things in other views, and what one look finds is followed into the next ones, so looks take
 * turns. Narrowed views cost less, undo some of the blur of a pan, and keep the height that far boards need.
 */
const VIEWS = {
  narrow: [0.72, 1.12],
  small: [0.66, 0.72],
  plain: [1, 1],
  close: [1.5, 1.5],
  closer: [2.2, 2.2],
  squeezed: [0.9, 2],
  /** For giant lettering, and names on a field that is otherwise left out. */
  wide: [0.3, 0.3],
  /** Turned on its side, for lettering that runs up or down. */
  turned: [0.5, 0.5],
} satisfies Record<string, View>;

const MOST_ENLARGED = 2.5;

const inSteps = (px: number) => Math.max(1, Math.round(px / DETECTOR_STEP_PX)) * DETECTOR_STEP_PX;

function windowPass(rect: Rect, [scaleX, scaleY]: View, slope = 0): Pass {
  const size = { width: inSteps(rect.width * scaleX), height: inSteps(rect.height * scaleY) };
  const [stepX, stepY] = [rect.width / size.width, rect.height / size.height];
  return { size, toDisplay: [stepX, 0, rect.x, slope * stepX, stepY, rect.y], turned: false };
}

/** A board's upright strokes stay upright from any angle, so its band is levelled by a shear and not by a turn. */
function bandPass({ from, to, heightPx }: BoardLine, display: Size, scale: View, heights: number): Pass {
  const slope = (to[1] - from[1]) / (to[0] - from[0]);
  const [left, right] = [
    Math.max(0, from[0] - display.width * 0.06),
    Math.min(display.width, to[0] + display.width * 0.06),
  ];
  const top = from[1] + (left - from[0]) * slope - heightPx * heights;
  return windowPass({ x: left, y: top, width: right - left, height: heightPx * (heights + 0.2) }, scale, slope);
}

/** The detector runs for one look, the most trusted first. */
export function passesOf({ display, look, field, boardLines }: Scene, config: DetectObjectsConfig): Pass[] {
  const base = config.side / Math.max(display.width, display.height);
  const scaleOf = ([x, y]: View): View => [Math.min(MOST_ENLARGED, base * x), Math.min(MOST_ENLARGED, base * y)];
  // A surface with no boards at its edge may be a wall or a backdrop, so it is searched like the rest.
  const windows = windowsOf(look, boardLines.length > 0 ? field : undefined, display);
  if (windows.length === 0) return [];
  const inWindows = (view: View) => windows.map((window) => windowPass(window, scaleOf(view)));
  const inBands = (view: View, heights: number) =>
    boardLines.map((line) => bandPass(line, display, scaleOf(view), heights));
  const inFrame = (view: View) => windowPass({ x: 0, y: 0, ...display }, scaleOf(view));
  const turned = inWindows(VIEWS.turned)
    .filter(({ size }) => size.height > DETECTOR_STEP_PX)
    .map((pass) => ({ ...pass, turned: true }));

  if (look.kind === 'changes') return inWindows(config.thorough ? VIEWS.plain : VIEWS.narrow);
  if (config.thorough) {
    const bands = [...inBands(VIEWS.closer, 1), ...inBands(VIEWS.squeezed, 1), ...inBands(VIEWS.plain, 2.5)];
    return [
      ...bands,
      ...inWindows(VIEWS.close),
      ...inWindows(VIEWS.narrow),
      inFrame(VIEWS.small),
      ...turned,
      inFrame(VIEWS.wide),
    ];
  }
  const bands = config.boards ? inBands(VIEWS.close, 1) : [];
  return look.kind === 'first'
    ? [...inWindows(VIEWS.narrow), ...turned, ...bands]
    : [...inWindows(VIEWS.small), inFrame(VIEWS.wide), ...bands];
}
