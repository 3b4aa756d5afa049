import { distance } from 'fastest-levenshtein';
import { type Brand, foldName } from '../../../schema/brands.js';
import type { Letter } from './letters.js';
import { type Spelling, spellingsOf } from './spelling.js';

/** Letters that cost less than this may well be there. */
const LIKELY = 0.75;
/** A name is tried when a reading holds this share of its pairs of letters. A slip breaks two. */
const MIN_SHARED = 0.33;

/** A name of one letter has that letter for its only pair. */
const pairsOf = (letters: readonly string[]) =>
  new Set(letters.length === 1 ? letters : letters.slice(1).map((letter, index) => letters[index] + letter));

function likelyPairs(letters: readonly Letter[]): Set<string> {
  const pairs = new Set<string>();
  let before: string[] = [];
  for (const { costs, skipCost } of letters) {
    const here: string[] = [];
    for (const [letter, cost] of costs) if (letter && cost < LIKELY) here.push(letter);
    for (const letter of here) {
      pairs.add(letter);
      for (const earlier of before) pairs.add(earlier + letter);
    }
    before = skipCost < LIKELY ? [...here, ...before].slice(0, 16) : here;
  }
  return pairs;
}

/** The brand list, indexed by pairs of letters, so that a long list costs little more than a short one. */
export class Lexicon {
  private readonly spellings: Spelling[];
  private readonly pairCounts: number[];
  private readonly byPair = new Map<string, number[]>();

  constructor(brands: readonly Pick<Brand, 'name' | 'aliases'>[], tolerance = 1) {
    this.spellings = spellingsOf(brands, tolerance);
    this.pairCounts = this.spellings.map(({ letters }, index) => {
      const pairs = pairsOf(letters);
      for (const pair of pairs) if (!this.byPair.get(pair)?.push(index)) this.byPair.set(pair, [index]);
      return pairs.size;
    });
  }

  /** The names that a reading might hold, in the order of the list. */
  candidatesFor(letters: readonly Letter[]): Spelling[] {
    const shared = new Map<number, number>();
    for (const pair of likelyPairs(letters))
      for (const index of this.byPair.get(pair) ?? []) shared.set(index, (shared.get(index) ?? 0) + 1);
    return [...shared]
      .filter(
        ([index, count]) => count >= MIN_SHARED * this.pairCounts[index] && (count > 1 || this.pairCounts[index] <= 3),
      )
      .sort(([a], [b]) => a - b)
      .map(([index]) => this.spellings[index]);
  }

  /** The names that might run on from the end of one reading into the start of the next. */
  candidatesAcross(first: readonly Letter[], second: readonly Letter[]): Spelling[] {
    const [end, start] = [first, second].map((letters) => letters.map(({ read }) => read).filter(Boolean));
    // Of the three pairs at the join, a name may have lost one to a slip.
    const sides = [end.slice(-2).join(''), start.slice(0, 2).join('')];
    const across = (end.at(-1) ?? '') + (start[0] ?? '');
    const holds = ({ folded }: Spelling) => [across, ...sides].filter((pair) => folded.includes(pair)).length >= 2;
    const indices = new Set([across, sides[0]].flatMap((pair) => this.byPair.get(pair) ?? []));
    return [...indices].map((index) => this.spellings[index]).filter(holds);
  }

  /** Whether the text is, but for slips, a piece of a listed name: what is left when a player hides the rest. */
  hasPiece(text: string): boolean {
    const piece = foldName(text);
    const holders = new Set([...pairsOf([...piece])].flatMap((pair) => this.byPair.get(pair) ?? []));
    return [...holders].some((index) => {
      const { folded } = this.spellings[index];
      for (let from = 0; from + piece.length <= folded.length && piece.length < folded.length; from++) {
        if (distance(piece, folded.slice(from, from + piece.length)) <= Math.floor(piece.length / 6.5)) return true;
      }
      return false;
    });
  }
}
