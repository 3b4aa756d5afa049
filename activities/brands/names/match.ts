import type { Letter } from './letters.js';
import type { Lexicon } from './lexicon.js';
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

/** The cost up to which a reading is taken for a brand that is known to be in view. */
const looseBudget = ({ budget, letters }: Spelling) =>
  letters.length < 4 || budget === 0 ? budget : budget * 1.6 + 0.45;

const textOf = (letters: readonly Letter[]) => letters.map(({ read }) => read).join('');

/** The cost of a name starting (`side` -1) or ending (1) between letters `index - 1` and `index`. */
function edgeCost(letters: readonly Letter[], index: number, side: -1 | 1, { folded, length }: Spelling): number {
  const isEdge = (at: number) => at === 0 || at === letters.length || letters[at].startsWord;
  let end = index;
  while (!isEdge(end)) end += side;
  const rest = textOf(letters.slice(Math.min(index, end), Math.max(index, end)));
  // A board repeats its name, and the spaces between the copies get lost.
  const repeated = folded.repeat(Math.ceil(rest.length / folded.length) + 1);
  if (
    rest === '' ||
    (rest.length >= Math.min(3, folded.length) && (side > 0 ? repeated.startsWith(rest) : repeated.endsWith(rest)))
  )
    return 0;
  return length >= 7 ? 0.6 : Infinity;
}

/** The cheapest way to spell the name that ends at each place: an edit distance with a free choice of start. */
function align(letters: readonly Letter[], spelling: Spelling): { cost: number; from: number }[] {
  let row = Array.from({ length: letters.length + 1 }, (_, from) => ({
    cost: edgeCost(letters, from, -1, spelling),
    from,
  }));
  const skipInto = (cells: typeof row, index: number) => {
    const cost = cells[index - 1].cost + letters[index - 1].skipCost;
    if (cost < cells[index].cost) cells[index] = { cost, from: cells[index - 1].from };
  };
  for (let index = 1; index < row.length; index++) skipInto(row, index);
  spelling.letters.forEach((wanted, place) => {
    const weight = spelling.weights[place];
    const next = row.map(({ cost, from }) => ({ cost: cost + MISSING_COST * weight, from }));
    letters.forEach(({ costs, otherCost }, index) => {
      const cost = row[index].cost + (costs.get(wanted) ?? otherCost) * weight;
      if (cost < next[index + 1].cost) next[index + 1] = { cost, from: row[index].from };
      skipInto(next, index + 1);
    });
    row = next;
  });
  return row;
}

function judge(letters: readonly Letter[], spelling: Spelling, from: number, to: number, cost: number): Match[] {
  while (from < to && !letters[from].read) from++;
  while (from < to && !letters[to - 1].read) to--;
  const read = letters.slice(from, to).filter((letter) => letter.read);
  if (read.length === 0) return [];
  const certainty = read.reduce((product, { probability }) => product * probability, 1) ** (1 / read.length);
  // Noise is often read as a few letters, though seldom with certainty.
  const sure = cost <= spelling.budget && certainty >= (spelling.length <= 3 ? 0.8 : spelling.length <= 5 ? 0.55 : 0);
  const anotherWord = certainty > 0.97 && read.length >= spelling.letters.length;
  if (!sure && anotherWord) return [];
  return [
    { spelling, from, to, cost, sure, confidence: Math.max(0, certainty * (1 - cost / spelling.letters.length)) },
  ];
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

/** Every listed name in a reading. `cut` names the ends of the line that touch the frame's edge. */
export function matchNames(letters: readonly Letter[], lexicon: Lexicon, cut: ('start' | 'end')[] = []): Match[] {
  const matches: Match[] = [];
  for (const spelling of lexicon.candidatesFor(letters)) {
    const limit = looseBudget(spelling);
    for (const side of cut) matches.push(...cutOff(letters, spelling, side));
    align(letters, spelling).forEach(({ cost, from }, to) => {
      const total = cost <= limit ? cost + edgeCost(letters, to, 1, spelling) : Infinity;
      if (total <= limit) matches.push(...judge(letters, spelling, from, to, total));
    });
  }
  return withoutOverlaps(matches);
}
