import { type Brand, foldName } from '../../../schema/brands.js';
import { UNSPACED } from './letters.js';

/** A brand's name or one of its aliases, ready for matching. */
export interface Spelling {
  brand: string;
  folded: string;
  letters: string[];
  /** What a slip in each letter counts for. */
  weights: number[];
  /** How much the name tells, in Latin letters. */
  length: number;
  /** The cost up to which a reading is this name for sure. */
  budget: number;
}

/** By length. One slip turns a short name into another word, so there only the recogniser's own doubt is forgiven. */
const BUDGETS = [0, 0, 0.06, 0.2, 0.4, 0.6, 0.95, 1.1, 1.5];

function spell(brand: string, text: string, tolerance: number): Spelling {
  const words = text
    .split(/[\s-]+/)
    .map((word) => [...foldName(word)])
    .filter((word) => word.length > 0);
  const letters = words.flat();
  // In a name of several words, a short word or a number is what tells it from its neighbours.
  const weights = words.flatMap((word) =>
    word.map((letter) => ((words.length > 1 && word.length <= 3) || /\d/.test(letter) ? 2 : 1)),
  );
  const length = letters.reduce((sum, letter) => sum + (UNSPACED.test(letter) ? 2 : 1), 0);
  const budget = tolerance * (BUDGETS[letters.length] ?? 1.5 + 0.15 * (letters.length - 8));
  return { brand, folded: letters.join(''), letters, weights, length, budget };
}

export function spellingsOf(brands: readonly Pick<Brand, 'name' | 'aliases'>[], tolerance: number): Spelling[] {
  return brands
    .flatMap(({ name, aliases }) => {
      const texts = [name, ...aliases].flatMap((text) =>
        text.includes('&') ? [text, text.replaceAll('&', ' and ')] : [text],
      );
      return texts.map((text) => spell(name, text, tolerance));
    })
    .filter(({ letters }) => letters.length > 0);
}
