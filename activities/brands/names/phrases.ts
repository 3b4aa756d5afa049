import { foldName } from '../../../schema/brands.js';
import type { Glyph } from '../../../schema/sightings.js';
import { UNSPACED } from './letters.js';

/** Some words of a line, from `from` to `to` (0 to 1) along it. */
export interface Phrase {
  text: string;
  from: number;
  to: number;
}

/** A space this many letters wide parts two signs, not two words. */
const SIGN_GAP = 3;

function wordsOf(glyphs: readonly Glyph[]): Phrase[] {
  const words: Phrase[] = [];
  let parted = true;
  for (const { at, options } of glyphs) {
    const [character] = options[0];
    if (character === ' ') parted = true;
    if (character.trim() === '') continue;
    if (parted) words.push({ text: '', from: at, to: at });
    const word = words[words.length - 1];
    [word.text, word.to, parted] = [word.text + character, at, false];
  }
  return words;
}

function looksLikeName(text: string): boolean {
  const letters = text.match(/\p{L}/gu)?.length ?? 0;
  return letters >= (UNSPACED.test(text) ? 2 : 3) && letters >= 0.5 * text.length && text.length <= 40;
}

/** The texts in a line that could each be a sponsor. It is split at wide gaps, at repeats, and round `taken` stretches. */
export function phrasesOf(glyphs: readonly Glyph[], taken: readonly { from: number; to: number }[]): Phrase[] {
  const words = wordsOf(glyphs);
  const steps = words.reduce((sum, { text }) => sum + text.length - 1, 0);
  const pitch = words.reduce((sum, { from, to }) => sum + to - from, 0) / Math.max(1, steps);
  const phrases: Phrase[][] = [[]];
  for (const word of words) {
    const phrase = phrases[phrases.length - 1];
    const repeats = phrase.some(({ text }) => foldName(text) === foldName(word.text));
    if (taken.some(({ from, to }) => from < word.to && word.from < to)) phrases.push([]);
    else if (repeats || word.from - (phrase.at(-1)?.to ?? 1) > SIGN_GAP * pitch) phrases.push([word]);
    else phrase.push(word);
  }
  return phrases
    .filter((phrase) => phrase.length > 0)
    .map((phrase) => ({
      text: phrase
        .map(({ text }) => text)
        .join(' ')
        .replace(/^[^\p{L}\p{N}#@]+|[^\p{L}\p{N}!+]+$/gu, ''),
      from: Math.max(0, phrase[0].from - pitch),
      to: Math.min(1, phrase[phrase.length - 1].to + pitch),
    }))
    .filter(({ text }) => looksLikeName(text));
}
