import { foldName } from '../../../schema/brands.js';
import type { Glyph } from '../../../schema/sightings.js';

/**
 * One place in a reading, priced for matching. A cost of 0 is what was read, about 1 is one whole slip, and in between
 * lies what the recogniser thought possible.
 */
export interface Letter {
  /** Folded; empty where no letter was read. */
  read: string;
  probability: number;
  costs: Map<string, number>;
  /** The cost of any letter that `costs` lacks. */
  otherCost: number;
  /** The cost of there being no letter here. */
  skipCost: number;
  /** A word may start here. */
  startsWord: boolean;
  /** Its place along its line, from 0 to 1. */
  at: number;
}

const LOOK_ALIKES = ['o0', 'il1', 's5', 'b8', 'z2', 'g9'];
const LOOK_ALIKE_COST = 0.3;
/** Cyrillic and Greek letters that are drawn like Latin ones. The recogniser knows them all, and picks by context. */
const SAME_SHAPES = 'aаα bвβ cс eеε hнη iіι kкκ mмμ nν oоο pрρ tтτ xхχ yуυ zζ aλ'.split(' ');
/** A letter that was read with no doubt at all is more likely another word's than a slip. */
const CONFIDENT_SLIP = 1.25;

/** Scripts that put no spaces between words. */
export const UNSPACED = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Thai}]/u;

const costOf = (best: number, probability: number) => Math.min(1, Math.log(best / probability) / Math.log(250));

function priceOptions(options: Glyph['options']): Pick<Letter, 'costs' | 'skipCost' | 'otherCost' | 'probability'> {
  const chances = new Map<string, number>();
  for (const [character, probability] of options) {
    const [letter = ''] = foldName(character);
    chances.set(letter, (chances.get(letter) ?? 0) + probability);
  }
  const best = Math.max(...chances.values());
  const otherCost = best > 0.97 ? CONFIDENT_SLIP : 0.7 + 0.3 * best;
  const costs = new Map(
    [...chances].map(([letter, probability]) => [letter, Math.min(otherCost, costOf(best, probability))]),
  );
  for (const [groups, extra] of [
    [LOOK_ALIKES, LOOK_ALIKE_COST],
    [SAME_SHAPES, 0.05],
  ] as const) {
    for (const [letter, cost] of [...costs]) {
      for (const twin of letter ? groups.filter((group) => group.includes(letter)).join('') : '') {
        costs.set(twin, Math.min(costs.get(twin) ?? otherCost, cost + extra));
      }
    }
  }
  return { costs, otherCost, skipCost: costs.get('') ?? otherCost, probability: Math.min(1, best) };
}

/** Spaces get lost, so a change of case or from letters to digits also parts two words. */
function partsWords(before: string, after: string): boolean {
  const isDigit = (character: string) => /\p{N}/u.test(character);
  return (
    (/\p{Ll}/u.test(before) && /\p{Lu}/u.test(after)) ||
    isDigit(before) !== isDigit(after) ||
    UNSPACED.test(before + after)
  );
}

export function lettersOf(glyphs: readonly Glyph[]): Letter[] {
  const letters: Letter[] = [];
  let [previous, parted] = ['', true];
  for (const { at, options } of glyphs) {
    const [character] = options[0];
    const [read = '', ...rest] = foldName(character);
    const price = priceOptions(options);
    // An apostrophe is part of its word.
    const parts =
      read === '' && (/[^'’]/.test(character) || options.some(([each, chance]) => each === ' ' && chance > 0.1));
    letters.push({ ...price, read, at, startsWord: parted || (read !== '' && partsWords(previous, character)) });
    for (const more of rest) letters.push({ ...priceOptions([[more, 1]]), read: more, at, startsWord: false });
    parted = parts || (parted && read === '');
    if (read) previous = character;
  }
  return letters;
}

/** Text that is known for certain, such as a vision model's answer, as a reading. */
export function glyphsOf(text: string): Glyph[] {
  const characters = [...text.normalize('NFC')];
  return characters.map((character, index) => ({ at: (index + 0.5) / characters.length, options: [[character, 1]] }));
}
