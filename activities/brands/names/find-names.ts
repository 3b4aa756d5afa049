import { heightOf, lengthOf, partOf, pointIn } from '../../../media/quads.js';
import type { Quad, Size } from '../../../schema/geometry.js';
import type { Line } from '../../../schema/sightings.js';
import { boxAround, chainsOf } from './layout.js';
import { type Letter, lettersOf } from './letters.js';
import type { Lexicon } from './lexicon.js';
import { type Match, matchNames } from './match.js';

/** One copy of a listed name in one look. */
export interface NameFound<Of extends Line> extends Pick<Match, 'sure' | 'confidence' | 'spelling'> {
  box: Quad;
  /** The stretch, from 0 to 1, of each line that holds some of it; the longest first. */
  parts: { line: Of; from: number; to: number }[];
}

/** The end of one line and the start of the next may spell a shorter name by chance. */
const MIN_JOINED_LENGTH = 5;

function cutEnds({ box }: Line, { width, height }: Size): ('start' | 'end')[] {
  const margin = heightOf(box) / 2;
  const atEdge = ([x, y]: number[]) => x < margin || y < 0 || x > width - margin || y > height;
  return (['start', 'end'] as const).filter((_, u) => atEdge(pointIn(box, u, 0.5)));
}

/** The stretch of a line under some of its letters. It runs to the line's end when no other letter lies that way. */
function stretchOf(line: Line, all: readonly Letter[], some: readonly Letter[]): { from: number; to: number } {
  const [first, last] = [some[0].at, some[some.length - 1].at];
  const pitch = some.length > 1 ? (last - first) / (some.length - 1) : (0.6 * heightOf(line.box)) / lengthOf(line.box);
  const [before, after] = [
    all.some(({ read, at }) => read && at < first),
    all.some(({ read, at }) => read && at > last),
  ];
  return {
    from: Math.max(0, first - pitch * (before ? 0.7 : 1.5)),
    to: Math.min(1, last + pitch * (after ? 0.7 : 1.5)),
  };
}

/** The listed names in the lines of one look, also those that run over two or three lines. */
export function findNames<Of extends Line>(lines: readonly Of[], lexicon: Lexicon, display: Size): NameFound<Of>[] {
  const worded = lines.filter(({ text }) => text !== '');
  const lettersBy = new Map(worded.map((line) => [line, lettersOf(line.glyphs)]));
  const found: NameFound<Of>[] = [];
  for (const chain of [...worded.map((line) => [line]), ...chainsOf(worded)]) {
    const [first, second, third] = chain.map((line) => lettersBy.get(line) ?? []);
    const joined = chain.length > 1;
    const spellings = joined ? lexicon.candidatesAcross(first, second) : lexicon.candidatesFor(first);
    const letters = joined ? [...first, ...second, ...(third ?? [])] : first;
    for (const { from, to, ...match } of matchNames(letters, spellings, joined ? [] : cutEnds(chain[0], display))) {
      const own = chain.map((line) =>
        letters.slice(from, to).filter((letter) => letter.read && lettersBy.get(line)?.includes(letter)),
      );
      if (
        own.some((each) => each.length === 0) ||
        (joined && (!match.sure || match.spelling.length < MIN_JOINED_LENGTH))
      )
        continue;
      const parts = chain
        .map((line, index) => ({
          line,
          count: own[index].length,
          ...stretchOf(line, lettersBy.get(line) ?? [], own[index]),
        }))
        .sort((a, b) => b.count - a.count);
      found.push({ ...match, parts, box: boxAround(parts.map((part) => partOf(part.line.box, part.from, part.to))) });
    }
  }
  // A name that is part of a longer one which runs over several lines is no find of its own.
  const within = (short: NameFound<Of>, long: NameFound<Of>) =>
    long.parts.length > short.parts.length &&
    long.spelling.length > short.spelling.length &&
    short.parts.every((part) =>
      long.parts.some(({ line, from, to }) => line === part.line && from < part.to && part.from < to),
    );
  return found.filter((name) => !found.some((other) => within(name, other)));
}
