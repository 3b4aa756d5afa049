import { heightOf, lengthOf, overlapOf, partOf } from '../../../media/quads.js';
import type { Quad } from '../../../schema/geometry.js';
import type { Asset, Source } from '../../../schema/report.js';
import type { Anchor, Appearance, TrackedLine, TrackedMark } from '../../../schema/sightings.js';
import { type Place, placesOf } from '../tracking/trails.js';
import { assetOf, type Setting } from './assets.js';
import { findNames } from './find-names.js';
import { findFurniture, type Furniture } from './furniture.js';
import type { Lexicon } from './lexicon.js';
import { phrasesOf } from './phrases.js';

/** What one look says is at a place, in its own sample and in those into which it was followed. */
export interface Claim extends Pick<Appearance, 'kind' | 'name'> {
  n: number;
  box: Quad;
  /** Otherwise it needs another claim to back it. */
  sure: boolean;
  confidence: number;
  clarity: number;
  asset: Asset;
  source: Source;
  places: Place[];
}

export interface LookToJudge extends Setting {
  lines: readonly TrackedLine[];
  marks: readonly TrackedMark[];
  /** Lines of the looks around this one that stand unmoved in it. A look leaves such lines unread. */
  standing: readonly TrackedLine[];
}

/** A reading below this is no word to report; it may go to a vision model instead. */
const READABLE = 0.92;
const MIN_UNRESOLVED_HEIGHT = 0.015;

/** What another look saw stay on screen while the camera moved is a graphic here too, though the camera now rests. */
function anchorOf({ anchor, box }: { anchor: Anchor; box: Quad }, standing: readonly TrackedLine[]): Anchor {
  return anchor === 'unknown' && standing.some((line) => line.anchor === 'screen' && overlapOf(line.box, box) > 0.6)
    ? 'screen'
    : anchor;
}

export function claimsOf(look: LookToJudge, lexicon: Lexicon, countFurniture: boolean): Claim[] {
  const locate = <Item extends TrackedLine | TrackedMark>(item: Item) => {
    const anchor = anchorOf(item, look.standing);
    return { ...item, anchor, asset: assetOf(item.box, anchor, look) };
  };
  const lines = look.lines.map(locate);
  const furniture = findFurniture(lines, look.standing.map(locate), look.display);
  const names = findNames(lines, lexicon, look.display);
  const claims = look.marks.map(locate).map(({ brand: name, score: confidence, ...mark }): Claim => {
    const { n, box, clarity, asset } = mark;
    return {
      kind: 'brand',
      name,
      n,
      box,
      sure: true,
      confidence,
      clarity,
      asset,
      source: 'logo',
      places: placesOf(mark, box),
    };
  });
  const claim = (line: (typeof lines)[number], box: Quad, from: number, to: number) => {
    const { n, clarity, confidence, anchor } = line;
    return {
      n,
      box,
      sure: true,
      confidence,
      clarity,
      asset: assetOf(box, anchor, look),
      source: 'ocr' as const,
      places: placesOf(line, box, from, to),
    };
  };

  for (const { spelling, sure, confidence, box, parts } of names) {
    const [{ line, from, to }] = parts;
    // The detector may have joined a channel mark to the board that passes behind it.
    const isMark = ([other, kind]: [typeof line, Furniture]) =>
      kind === 'certain' && (other === line || overlapOf(other.box, box) > 0.4);
    if (!countFurniture && [...furniture].some(isMark)) continue;
    claims.push({ ...claim(line, box, from, to), kind: 'brand', name: spelling.brand, sure, confidence });
  }
  for (const line of lines) {
    if (furniture.has(line)) continue;
    const taken = names.flatMap(({ parts, sure }) =>
      parts.filter((part) => part.line === line).map((part) => ({ ...part, sure })),
    );
    for (const { text, from, to } of line.confidence >= READABLE ? phrasesOf(line.glyphs, taken) : []) {
      if (lexicon.hasPiece(text)) continue;
      claims.push({ ...claim(line, partOf(line.box, from, to), from, to), kind: 'unlisted', name: text });
    }
    const doubtful = (line.confidence < READABLE || taken.length > 0) && !taken.some(({ sure }) => sure);
    const wordSized =
      heightOf(line.box) > MIN_UNRESOLVED_HEIGHT * look.display.height && lengthOf(line.box) > 1.3 * heightOf(line.box);
    if (doubtful && wordSized) claims.push({ ...claim(line, line.box, 0, 1), kind: 'unresolved', name: line.id });
  }
  return claims;
}
