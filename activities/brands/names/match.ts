import type { Letter } from './letters.js';
import type { Spelling } from './spelling.js';

/** Letters `from` to `to - 1` of a reading spell a name. */
export interface Match {
  spelling: Spelling;
  from: number;
  to: number;
  cost: number;
  /** Otherwise it counts only where something else speaks for the brand. */
  sure: boolean;
  confidence: number;
}

const MISSING_COST = 1;

/** In noise every letter is a near miss, so any name comes cheap there. A match needs confidence as well. */
const SURE = 0.57;
const SURE_WHEN_SHORT = 0.75;
const PLAUSIBLE = 0.3;

/** The cost up to which a reading is taken for a brand that is known to be in view. */
const looseBudget = ({ budget, letters }: Spelling) =>
  letters.length < 4 || budget === 0 ? budget : budget * 1.6 + 0.45;

const textOf = (letters: readonly Letter[]) => letters.map(({ read }) => read).join('');

/** For each place between two letters, what is read from there back to the start of its word (`side` -1) or on to its end. */
function restsOf(letters: readonly Letter[], side: -1 | 1): string[] {
  const rests = Array<string>(letters.length + 1).fill('');
  for (let step = 1; step < letters.length; step++) {
    const at = side < 0 ? step : letters.length - step;
    if (!letters[at].startsWord)
      rests[at] = side < 0 ? rests[at - 1] + letters[at - 1].read : letters[at].read + rests[at + 1];
  }
  return rests;
}

/** The cost of a name having `rest` of a word just before it (`side` -1) or just after it. */
function edgeCost(rest: string, side: -1 | 1, { folded, length }: Spelling): number {
  if (rest === '') return 0;
  // A board repeats its name, and the spaces between the copies get lost.
  const near = side > 0 ? rest.slice(0, folded.length) : rest.slice(-folded.length);
  if (near.length >= Math.min(3, folded.length) && (side > 0 ? folded.startsWith(near) : folded.endsWith(near)))
    return 0;
  return length >= 7 ? 0.6 : Infinity;
}

/** The cheapest way to spell the name that ends at each place, and where it starts: an edit distance with a free start. */
function align(letters: readonly Letter[], spelling: Spelling, before: readonly string[], limit: number) {
  const costs = before.map((rest) => edgeCost(rest, -1, spelling));
  const starts = before.map((_, index) => index);
  for (let place = -1; place < spelling.letters.length; place++) {
    const weight = spelling.weights[place] ?? 0;
    let diagonal = costs[0];
    let diagonalStart = starts[0];
    costs[0] += MISSING_COST * weight;
    for (let at = 1; at < costs.length; at++) {
      const letter = letters[at - 1];
      const matched =
        place < 0 || diagonal > limit
          ? Infinity
          : diagonal + (letter.costs.get(spelling.letters[place]) ?? letter.otherCost) * weight;
      const matchedStart = diagonalStart;
      const skipped = costs[at - 1] + letter.skipCost;
      diagonal = costs[at];
      diagonalStart = starts[at];
      costs[at] += MISSING_COST * weight;
      if (Math.min(matched, skipped) >= costs[at]) continue;
      costs[at] = Math.min(matched, skipped);
      starts[at] = matched <= skipped ? matchedStart : starts[at - 1];
    }
  }
  return { costs, starts };
}

function judge(letters: readonly Letter[], spelling: Spelling, from: number, to: number, cost: number): Match[] {
  while (from < to && !letters[from].read) from++;
  while (from < to && !letters[to - 1].read) to--;
  const read = letters.slice(from, to).filter((letter) => letter.read);
  if (read.length === 0) return [];
  const certainty = read.reduce((product, { probability }) => product * probability, 1) ** (1 / read.length);
  const confidence = Math.max(0, certainty * (1 - cost / spelling.letters.length));
  // Many a name is an everyday word with one more letter at its start or end.
  const everydayWord = cost >= MISSING_COST && spelling.length < 11 && spelling.folded.includes(textOf(read));
  const sure =
    cost <= spelling.budget && !everydayWord && confidence >= (spelling.length <= 3 ? SURE_WHEN_SHORT : SURE);
  const anotherWord = certainty > 0.97 && read.length >= spelling.letters.length;
  if (!sure && (anotherWord || confidence < PLAUSIBLE)) return [];
  return [{ spelling, from, to, cost, sure, confidence }];
}

/** Of matches that overlap, the one that explains more letters stays: a name beats another that it contains. */
function withoutOverlaps(matches: Match[]): Match[] {
  const worth = ({ spelling, cost, sure }: Match) => spelling.letters.length - 2.5 * cost + (sure ? 100 : 0);
  const kept: Match[] = [];
  for (const match of matches.sort((a, b) => worth(b) - worth(a) || b.to - b.from - (a.to - a.from))) {
    if (kept.every(({ from, to }) => match.to <= from || match.from >= to)) kept.push(match);
  }
  return kept.sort((a, b) => a.from - b.from);
}

/** The start or end of a name that the frame's edge cuts off. It is never sure. */
function cutOff(letters: readonly Letter[], spelling: Spelling, side: 'start' | 'end'): Match[] {
  const places = letters.flatMap(({ read }, index) => (read ? [index] : []));
  for (
    let count = Math.min(places.length, spelling.letters.length - 1);
    count >= Math.max(4, spelling.letters.length * 0.6);
    count--
  ) {
    const [from, to] = side === 'start' ? [0, places[count - 1] + 1] : [places[places.length - count], letters.length];
    const seen = side === 'start' ? spelling.letters.slice(-count) : spelling.letters.slice(0, count);
    if (textOf(letters.slice(from, to)) !== seen.join('')) continue;
    return [
      {
        spelling,
        from,
        to,
        cost: spelling.letters.length - count,
        sure: false,
        confidence: count / spelling.letters.length,
      },
    ];
  }
  return [];
}

/** Every one of the names that is in a reading. `cut` names the ends of the line that touch the frame's edge. */
export function matchNames(
  letters: readonly Letter[],
  spellings: readonly Spelling[],
  cut: ('start' | 'end')[] = [],
): Match[] {
  if (spellings.length === 0) return [];
  const [before, after] = [restsOf(letters, -1), restsOf(letters, 1)];
  const matches: Match[] = [];
  for (const spelling of spellings) {
    const limit = looseBudget(spelling);
    for (const side of cut) matches.push(...cutOff(letters, spelling, side));
    const { costs, starts } = align(letters, spelling, before, limit);
    costs.forEach((cost, to) => {
      const total = cost <= limit ? cost + edgeCost(after[to], 1, spelling) : Infinity;
      if (total <= limit) matches.push(...judge(letters, spelling, starts[to], to, total));
    });
  }
  return withoutOverlaps(matches);
}
