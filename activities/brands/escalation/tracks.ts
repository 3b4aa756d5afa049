import { areaOf, overlapOf } from '../../../media/quads.js';
import type { Appearance, Sighting } from '../../../schema/sightings.js';

/** Unread lines of several looks that are one thing on screen. */
export interface Track {
  lineIds: string[];
  /** Its clearest view among the looks. */
  best?: Sighting;
  first: number;
  last: number;
}

const viewWorth = ({ box, clarity }: Sighting) => Math.sqrt(areaOf(box)) * (0.2 + clarity);

/** Time on screen times size: what is at stake if it is a sponsor. */
const worth = ({ best, first, last }: Track) => (best ? viewWorth(best) * (last - first + 1) : 0);

function absorb(track: Track, other: Track): void {
  track.lineIds = [...new Set([...track.lineIds, ...other.lineIds])];
  if (other.best && (!track.best || viewWorth(other.best) > viewWorth(track.best))) track.best = other.best;
  [track.first, track.last] = [Math.min(track.first, other.first), Math.max(track.last, other.last)];
}

const meet = (one: Appearance, other: Appearance) =>
  one.sightings.some(({ n, box }) =>
    other.sightings.some((sighting) => sighting.n === n && overlapOf(box, sighting.box) > 0.4),
  );

/** Joins unresolved lines into tracks, block by block, and keeps the `limit` that matter most, best first. */
export async function bestTracks(
  blocks: AsyncIterable<Appearance[]>,
  minSamples: number,
  limit: number,
): Promise<(Track & { best: Sighting })[]> {
  let ended: (Track & { best: Sighting })[] = [];
  const end = (tracks: Track[]) => {
    const worthAsking = tracks.flatMap(({ best, ...track }) =>
      best && track.last - track.first + 1 >= minSamples ? [{ ...track, best }] : [],
    );
    ended = [...ended, ...worthAsking].sort((a, b) => worth(b) - worth(a)).slice(0, limit);
  };

  let open: Track[] = [];
  for await (const lines of blocks) {
    const touched = new Set<Track>();
    for (const line of lines) {
      const ids = new Set(lines.filter((other) => other === line || meet(line, other)).map(({ name }) => name));
      const { sightings } = line;
      const track: Track = {
        lineIds: [...ids],
        best: sightings.find(({ found }) => found),
        first: sightings[0].n,
        last: sightings[sightings.length - 1].n,
      };
      const same = open.filter(({ lineIds }) => lineIds.some((id) => ids.has(id)));
      for (const other of same) absorb(track, other);
      open = [...open.filter((other) => !same.includes(other)), track];
      touched.add(track);
    }
    end(open.filter((track) => !touched.has(track)));
    open = open.filter((track) => touched.has(track));
  }
  end(open);
  return ended;
}
