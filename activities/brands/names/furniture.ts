import { centreOf, heightOf } from '../../../media/quads.js';
import type { Quad, Size } from '../../../schema/geometry.js';
import type { Asset } from '../../../schema/report.js';
import type { Anchor } from '../../../schema/sightings.js';
import { placeFrom } from './layout.js';

/**
 * What the broadcaster or the teams put on screen. `certain` furniture is no sponsor even when it spells a listed name.
 * `likely` furniture is kept out of the unlisted texts, but a listed name counts there: such places are sold too.
 */
export type Furniture = 'certain' | 'likely';

export interface PlacedText {
  text: string;
  confidence: number;
  box: Quad;
  anchor: Anchor;
  asset: Asset;
}

const SCORE_OR_CLOCK = /\d[:.'’]\d|\d ?[-–/] ?\d|^[\d\s|()*]{1,7}$/;
/** "Live" and "replay" in the languages of the larger broadcasts, and the words that channels put in their names. */
const BROADCAST_WORD =
  /(?:^|[^\p{L}])(?:live|(?:en |ao )?vivo|(?:en )?direct[oe]?|diretta|direkt|canl[iı]|na żywo|replay|u?hd|4k|channel|canal|network)(?![\p{L}])|tv(?![\p{L}])|sports?(?![\p{L}])|直播|生中継/iu;

const isLevel = ([a, b]: Quad) => Math.abs(b[1] - a[1]) < 0.035 * Math.abs(b[0] - a[0]);

function touches(one: PlacedText, other: PlacedText): boolean {
  const { gapX, gapY } = placeFrom(one.box, other.box);
  return gapX < 1.2 && gapY < 0.7;
}

function sharesRow(one: PlacedText, other: PlacedText, maxGap: number): boolean {
  const { gapX, middle } = placeFrom(one.box, other.box);
  return Math.abs(middle - 0.5) < 0.4 && gapX < maxGap;
}

function isNameOverNumber(line: PlacedText, numbers: readonly PlacedText[]): boolean {
  return numbers.some(({ box }) => {
    const { gapX, gapY, middle } = placeFrom(line.box, box);
    return gapX < 0 && middle > 1 && gapY < 1.5 && heightOf(box) > 1.8 * heightOf(line.box);
  });
}

/** Finds the scoreboards, clocks, channel marks and players' names among the lines of one look, and the `others` in view. */
export function findFurniture<Line extends PlacedText>(
  lines: readonly Line[],
  others: readonly Line[],
  { width, height }: Size,
): Map<Line, Furniture> {
  const offCentre = ({ box }: Line) =>
    centreOf(box).map((value, axis) => Math.abs(value / [width, height][axis] - 0.5));
  // While the camera rests, nothing tells a graphic from the scene but that it is level and off the boards.
  const overlays = [...lines, ...others].filter(
    (line) =>
      (line.anchor === 'screen' || (line.anchor === 'unknown' && line.asset === 'unknown' && isLevel(line.box))) &&
      offCentre(line)[1] > 0.25 &&
      heightOf(line.box) < 0.085 * height,
  );
  const isNumber = ({ text, confidence }: Line) => confidence > 0.8 && SCORE_OR_CLOCK.test(text);
  const scores = overlays.filter(isNumber);
  const inCorner = (line: Line) => offCentre(line)[0] > 0.27;
  const marks = overlays.filter(
    (line) =>
      inCorner(line) && centreOf(line.box)[1] < height / 2 && line.text.length < 20 && BROADCAST_WORD.test(line.text),
  );

  const found = new Map<Line, Furniture>();
  for (const line of overlays) {
    // A wall carries clocks and sponsors side by side, so what is not proved a graphic must stand close to its score.
    const inScoreboard = scores.some((score) => sharesRow(line, score, line.anchor === 'screen' ? 6 : 1.5));
    if (inScoreboard || marks.some((mark) => touches(line, mark))) found.set(line, 'certain');
  }
  const numbers = lines.filter(({ text }) => /^\d{1,2}$/.test(text));
  for (const line of lines) {
    const besideFurniture = () => [...found.keys()].some((other) => touches(line, other) || sharesRow(line, other, 10));
    const overlay =
      overlays.includes(line) &&
      ((inCorner(line) && line.anchor === 'screen') || BROADCAST_WORD.test(line.text) || besideFurniture());
    const channel =
      line.anchor === 'unknown' && inCorner(line) && offCentre(line)[1] > 0.35 && BROADCAST_WORD.test(line.text);
    if (!found.has(line) && (overlay || channel || (line.asset !== 'board' && isNameOverNumber(line, numbers))))
      found.set(line, 'likely');
  }
  return found;
}
