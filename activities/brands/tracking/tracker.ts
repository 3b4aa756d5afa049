import { type Affine, heightOf, invert, lengthOf, partOf, scaleQuad } from '../../../media/quads.js';
import { BLOCK_SECONDS } from '../../../schema/blocks.js';
import { blockOf, type Moment } from '../../../schema/footage.js';
import type { Quad } from '../../../schema/geometry.js';
import type { Anchor, Step, Trail } from '../../../schema/sightings.js';
import { around, blocksOf, groupBy, recent } from '../../engine/blocks.js';
import type { Context } from '../../engine/stage.js';
import type { Footage } from '../../frames/footage.js';
import { follow, type Seen, type Stop } from './follow.js';
import { Template } from './template.js';

/** A piece is at most this many times as long as it is high, so that it keeps its shape and can be hidden by itself. */
const PIECE_ASPECT = 5;

function commonAnchor(seen: readonly Seen[]): Anchor {
  const votes = [...groupBy(seen, ({ anchor }) => anchor)].filter(
    ([anchor, group]) => anchor !== 'unknown' && group.length > 1,
  );
  return votes.sort((a, b) => b[1].length - a[1].length)[0]?.[0] ?? 'unknown';
}

/** Follows boxes from their look through the small frames, a block's length each way. */
export class Tracker {
  private readonly moments: (block: number) => Promise<Moment[]>;
  private readonly ways = recent(1, (n) => Promise.all([this.stopsFrom(n, -1), this.stopsFrom(n, 1)]));
  /** Displayed pixels per pixel of a small frame. */
  private readonly scale: number;

  constructor(
    context: Context,
    private readonly footage: Footage,
    private readonly minLikeness: number,
  ) {
    this.moments = blocksOf<Moment>(context, 'filter_scenes');
    this.scale = footage.sampling.display.width / footage.sampling.small.width;
  }

  private async stopsFrom(start: number, direction: 1 | -1): Promise<Stop[]> {
    const { sampling } = this.footage;
    const moments = await around(this.moments, blockOf(start, sampling));
    const stops: Stop[] = [];
    for (let n = start + direction; Math.abs(n - start) < BLOCK_SECONDS * sampling.rate; n += direction) {
      const moment = moments[(direction > 0 ? n : n + 1) - moments[0].n] as Moment | undefined;
      const picture = moment && (await this.footage.small(n));
      if (!picture) break;
      const motion = moment.motion.map((value, index) => (index % 3 === 2 ? value / this.scale : value)) as Affine;
      stops.push({ n, picture, motion: direction > 0 ? motion : invert(motion), cut: moment.cut });
    }
    return stops;
  }

  async trail(n: number, box: Quad): Promise<Trail> {
    const [picture, [backwards, forwards]] = await Promise.all([this.footage.grey(n), this.ways(n)]);
    const count = Math.ceil(lengthOf(box) / heightOf(box) / PIECE_ASPECT);
    const everySeen: Seen[] = [];
    const pieces = Array.from({ length: count }, (_, index): Step[] => {
      const template = new Template(
        picture,
        scaleQuad(partOf(box, index / count, (index + 1) / count), 1 / this.scale),
      );
      const [before, after] = [backwards, forwards].map((stops) => follow(template, stops, this.minLikeness));
      everySeen.push(...before, ...after);
      const toStep = (seen: Seen): Step => {
        const [dx, dy] = [0, 1].map((axis) =>
          Math.round((seen.centre[axis] - template.home.centre[axis]) * this.scale),
        );
        return [seen.n, dx, dy, Number(seen.scale.toFixed(2)), Number(seen.likeness.toFixed(2))];
      };
      return [...before.reverse().map(toStep), [n, 0, 0, 1, 1], ...after.map(toStep)];
    });
    return { anchor: commonAnchor(everySeen), pieces };
  }
}

/** The trail of something that is not worth following. */
export const standStill = (n: number): Trail => ({ anchor: 'unknown', pieces: [[[n, 0, 0, 1, 1]]] });
