import { distance } from 'fastest-levenshtein';
import { foldName } from '../../../schema/brands.js';
import type { Appearance, Sighting } from '../../../schema/sightings.js';
import { addSample, type Run, unionOf } from './runs.js';
import { evidenceWorth } from './tally.js';

export interface UnlistedText {
  text: string;
  runs: Run[];
  best: Sighting;
}

interface Spelt extends UnlistedText {
  folded: string;
  /** The sum of its sightings' confidence. */
  weight: number;
}

/** Past twice this many spellings, the least seen are forgotten, so that memory does not grow with the video. */
const KEPT_SPELLINGS = 3000;

const wordsOf = (text: string) => text.split(/\s+/).map(foldName).sort().join(' ');

/** A slip or two apart, a piece that the frame or a player cut off, or the same words from another start along a board. */
function isSameText(one: Spelt, other: Spelt): boolean {
  const [short, long] =
    one.folded.length <= other.folded.length ? [one.folded, other.folded] : [other.folded, one.folded];
  if (short.length >= Math.max(4, long.length * 0.3) && long.includes(short)) return true;
  if (short.length === 3 && long.length <= 5 && (long.startsWith(short) || long.endsWith(short))) return true;
  const slips = Math.floor(long.length / 4.5);
  return (
    long.length - short.length <= slips && (distance(short, long) <= slips || wordsOf(one.text) === wordsOf(other.text))
  );
}

/** Gathers unlisted text from block after block. */
export class UnlistedTexts {
  private spellings = new Map<string, Spelt>();

  constructor(private readonly steps: number) {}

  private mostSeen(): Spelt[] {
    return [...this.spellings.values()].sort((a, b) => b.weight - a.weight).slice(0, KEPT_SPELLINGS);
  }

  add({ name: text, sightings }: Appearance): void {
    const spelt = this.spellings.get(text) ?? { text, folded: foldName(text), runs: [], best: sightings[0], weight: 0 };
    for (const sighting of sightings) {
      addSample(spelt.runs, sighting.n);
      spelt.weight += sighting.confidence;
      if (evidenceWorth(sighting, this.steps) > evidenceWorth(spelt.best, this.steps)) spelt.best = sighting;
    }
    this.spellings.set(text, spelt);
    if (this.spellings.size > 2 * KEPT_SPELLINGS)
      this.spellings = new Map(this.mostSeen().map((each) => [each.text, each]));
  }

  /** Each group of spellings, under the one that was seen most. */
  groups(): UnlistedText[] {
    const groups: Spelt[] = [];
    for (const spelt of this.mostSeen()) {
      const group = groups.find((other) => isSameText(spelt, other));
      if (group) group.runs = unionOf([...group.runs, ...spelt.runs]);
      else groups.push({ ...spelt });
    }
    return groups;
  }
}
