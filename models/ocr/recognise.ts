import { InputError } from '../../schema/errors.js';
import type { Picture } from '../../schema/geometry.js';
import type { Glyph, Reading } from '../../schema/sightings.js';
import type { Session } from '../onnx.js';
import { type Levels, toPlanes } from './tensor.js';

export const LINE_HEIGHT_PX = 48;
/** The recogniser answers once for each this many columns. */
export const COLUMN_PX = 8;

const LEVELS: Levels = { mean: [0.5, 0.5, 0.5], deviation: [0.5, 0.5, 0.5] };
const KEPT_PROBABILITY = 0.004;
const KEPT_OPTIONS = 5;
/** A column that is blank still makes a glyph when some character is at least this likely there. */
const HALF_SEEN = 0.03;

type Options = Glyph['options'];

function optionsAt(probabilities: Float32Array, start: number, alphabet: readonly string[]): Options {
  const options: Options = [];
  for (let index = 0, seen = 0; index < alphabet.length && seen < 1 - KEPT_PROBABILITY; index++) {
    const probability = probabilities[start + index];
    if (probability < KEPT_PROBABILITY) continue;
    options.push([alphabet[index], Math.round(probability * 1000) / 1000]);
    seen += probability;
  }
  return options.length > 0 ? options.sort((a, b) => b[1] - a[1]).slice(0, KEPT_OPTIONS) : [['', 1]];
}

/** Greedy CTC decoding that keeps the runners-up, so that a name can be matched against what was nearly read. */
export function decodeColumns(
  probabilities: Float32Array,
  alphabet: readonly string[],
  columnsInLine: number,
): Reading {
  const columns = Array.from({ length: probabilities.length / alphabet.length }, (_, column) =>
    optionsAt(probabilities, column * alphabet.length, alphabet),
  );
  const glyphs: Glyph[] = [];
  columns.forEach((options, column) => {
    const at = Math.min(1, Math.round(((column + 0.5) / columnsInLine) * 1000) / 1000);
    const [best, probability] = options[0];
    const [before, after] = [columns[column - 1]?.[0][0], columns[column + 1]?.[0][0]];
    if (best === '') {
      // A neighbour's character spills into this column without being a second one.
      const own = options.filter(([character]) => character === '' || (character !== before && character !== after));
      if (own.length > 1 && own[1][1] >= HALF_SEEN) glyphs.push({ at, options: own });
    } else if (best !== before) {
      glyphs.push({ at, options });
    } else if (probability > glyphs[glyphs.length - 1].options[0][1]) {
      glyphs[glyphs.length - 1].options = options;
    }
  });
  const read = glyphs.map(({ options }) => options[0]).filter(([character]) => character !== '');
  const letters = read.filter(([character]) => character !== ' ');
  const confidence = letters.reduce((sum, [, probability]) => sum + probability, 0) / Math.max(1, letters.length);
  return {
    text: read
      .map(([character]) => character)
      .join('')
      .trim(),
    confidence: Math.round(confidence * 1000) / 1000,
    glyphs,
  };
}

const alphabets = new WeakMap<Session, string[]>();

/** Class 0 is the blank, and a space follows the model's own characters. */
function alphabetOf(session: Session): string[] {
  const characters = session.metadata.get('character');
  if (!characters) throw new InputError('The text recogniser has no alphabet in its metadata; run `sightline doctor`.');
  if (!alphabets.has(session)) alphabets.set(session, ['', ...characters.replace(/\n$/, '').split('\n'), ' ']);
  return alphabets.get(session) as string[];
}

/** Reads one straightened line, `LINE_HEIGHT_PX` high. */
export async function recogniseLine(session: Session, crop: Picture, signal?: AbortSignal): Promise<Reading> {
  const paddedWidth = Math.ceil(crop.width / COLUMN_PX + 1) * COLUMN_PX;
  const { data } = await session.run(toPlanes(crop, LEVELS, paddedWidth), signal);
  return decodeColumns(data, alphabetOf(session), crop.width / COLUMN_PX);
}
