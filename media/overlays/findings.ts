import type { BoardLine, Field } from '../../schema/footage.js';
import type { Rect } from '../../schema/geometry.js';
import type { LabelledBox } from '../../schema/job.js';
import type { Findings } from '../../schema/requests/overlays.js';
import type { Line, Region } from '../../schema/sightings.js';
import { rectQuad, roundQuad } from '../quads.js';
import type { ObjectStore } from '../store.js';
import { readBlock, type StoredLook } from './blocks.js';

type Finder = (store: ObjectStore, folder: string, look: StoredLook) => Promise<Findings | undefined>;

export const NOTHING: Findings = { masks: [], boxes: [], lines: [] };

const finder =
  <Item extends { n: number }>(describe: (items: Item[]) => Partial<Findings>): Finder =>
  async (store, folder, look) => {
    const items = await readBlock<Item>(store, folder, look.block);
    return items && { ...NOTHING, ...describe(items.filter(({ n }) => n === look.n)) };
  };

const boxesOf = (label: string, rects: Rect[]): LabelledBox[] =>
  rects.map((rect) => ({ label, box: roundQuad(rectQuad(rect)), confidence: 1 }));

const ofFields = (fields: Field[]): Findings => ({
  masks: fields.map(({ plain }) => ({ name: 'field', ...plain })),
  boxes: fields.flatMap(({ figures, marks }) => [...boxesOf('figure', figures), ...boxesOf('mark', marks)]),
  lines: fields.map(({ outline }) => ({ label: 'outline', points: [...outline, ...outline.slice(0, 1)] })),
});

const bandOf = ({ from, to, heightPx }: BoardLine): LabelledBox => ({
  label: 'boards',
  box: [[from[0], from[1] - heightPx], [to[0], to[1] - heightPx], to, from],
  confidence: 1,
});

const ofBoardLines = (lines: BoardLine[]) => ({
  boxes: lines.map(bandOf),
  lines: lines.map(({ from, to }) => ({ label: 'foot', points: [from, to] })),
});

const ofRegions = (regions: Region[]) => ({
  boxes: regions.map(({ label = 'text', box, score }) => ({ label, box, confidence: score })),
});

/** A region may have been read in several ways. Readings of one box are shown by the surest. */
function ofLines(lines: Line[]) {
  const byBox = [...lines]
    .sort((a, b) => a.confidence - b.confidence)
    .map((line) => [[...line.box].sort().join(), line] as const);
  return { boxes: [...new Map(byBox).values()].map(({ text, box, confidence }) => ({ label: text, box, confidence })) };
}

/** Reads what a stage found in one look, by the stage's name. */
export const FINDERS = new Map([
  ['field_segmentation', finder(ofFields)],
  ['detect_edges', finder(ofBoardLines)],
  ['detect_objects', finder(ofRegions)],
  ['run_ocr', finder(ofLines)],
]);
