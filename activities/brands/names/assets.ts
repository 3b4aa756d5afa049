import { heightAt } from '../../../media/opencv/edges.js';
import { areaOf, boundsOf, centreOf, contains, heightOf, sharedArea } from '../../../media/quads.js';
import type { BoardLine, Field } from '../../../schema/footage.js';
import type { Quad, Size } from '../../../schema/geometry.js';
import type { Asset } from '../../../schema/report.js';
import type { Anchor } from '../../../schema/sightings.js';

/** What is known of one look, apart from its text. */
export interface Setting {
  display: Size;
  field: Field | undefined;
  boardLines: readonly BoardLine[];
  /** People, as the user's own detector found them. */
  players: readonly Quad[];
}

function standsOnBoardLine(box: Quad, { boardLines, display }: Setting): boolean {
  const [x, y] = centreOf(box);
  const slope = (box[1][1] - box[0][1]) / (box[1][0] - box[0][0]);
  const margin = display.width * 0.08;
  return boardLines.some(({ from, to, heightPx }) => {
    const above = heightAt([from, to], x) - y;
    const parallel = Math.abs(slope - (to[1] - from[1]) / (to[0] - from[0])) < 0.15;
    return (
      parallel &&
      x > from[0] - margin &&
      x < to[0] + margin &&
      above > -0.25 * heightPx &&
      above < 0.6 * heightPx + heightOf(box)
    );
  });
}

function isWorn(box: Quad, anchor: Anchor, { players, field, display }: Setting): boolean {
  const [centre, bounds] = [centreOf(box), boundsOf(box)];
  if (anchor === 'scene' || bounds.height > 1.2 * bounds.width) return false;
  if (players.some((player) => sharedArea(player, box) > 0.9 * areaOf(box) && heightOf(player) > 3 * bounds.height))
    return true;
  const tallEnough = anchor === 'self' ? 3 * bounds.height : Math.max(4 * bounds.height, 0.55 * display.height);
  return (field?.figures ?? []).some(
    (figure) => contains(figure, centre) && figure.height > tallEnough && figure.width > bounds.width,
  );
}

function liesOnField(box: Quad, anchor: Anchor, { field, boardLines, display }: Setting): boolean {
  const centre = centreOf(box);
  // Until the camera moves, a graphic over the field looks like paint on it, and a plain backdrop like a field.
  const inScene =
    anchor === 'scene' ||
    (anchor === 'unknown' && boardLines.length > 0 && Math.abs(centre[1] / display.height - 0.5) < 0.32);
  // In a close-up, a shirt may have been taken for the field.
  if ((field?.figures ?? []).some((figure) => figure.height > 0.55 * display.height)) return false;
  return (
    inScene && (field?.marks ?? []).some((mark) => contains(mark, centre) && mark.width * mark.height < 8 * areaOf(box))
  );
}

/** What carries the text or logo in `box`. Where the signs don't settle it, it is `unknown`. */
export function assetOf(box: Quad, anchor: Anchor, setting: Setting): Asset {
  if (anchor === 'screen') return 'graphic';
  if (isWorn(box, anchor, setting)) return 'shirt';
  if (standsOnBoardLine(box, setting)) return 'board';
  return liesOnField(box, anchor, setting) ? 'floor' : 'unknown';
}
