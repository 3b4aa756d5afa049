import { BYTES, WORDS, type Descriptors } from './features.js';

/** Descriptors clustered by their bits. Row `i` of `bits` stands for `children[i]`, or in a leaf for `members[i]`. */
export interface Tree {
  bits: Int32Array;
  children: Tree[];
  members: Int32Array;
}

const BRANCHES = 12;
const LEAF_SIZE = 24;
const NONE = new Int32Array();
const ROW_BITS = 20;
const ROW_MASK = (1 << ROW_BITS) - 1;

function nibbleCounts(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  return ((pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)) | 0;
}

/** Of the row of `rows` closest to `bits[at…]`, bar row `except`: how many bits differ, shifted up, and its index. */
function nearestRow(rows: Int32Array, bits: Int32Array, at: number, except = -1): number {
  const a = bits[at];
  const b = bits[at + 1];
  const c = bits[at + 2];
  const d = bits[at + 3];
  let best = 1 << 29;
  for (let i = 0, row = 0; i < rows.length; i += WORDS, row++) {
    if (row === except) continue;
    const low = (nibbleCounts(a ^ rows[i]) + nibbleCounts(b ^ rows[i + 1])) | 0;
    const high = (nibbleCounts(c ^ rows[i + 2]) + nibbleCounts(d ^ rows[i + 3])) | 0;
    const sums = (low & 0x0f0f0f0f) + ((low >>> 4) & 0x0f0f0f0f) + (high & 0x0f0f0f0f) + ((high >>> 4) & 0x0f0f0f0f);
    const lead = (((Math.imul(sums, 0x01010101) >>> 24) << ROW_BITS) | row) - best;
    best += lead & (lead >> 31);
  }
  return best;
}

function rowsOf(bits: Int32Array, members: number[]): Int32Array {
  return new Int32Array(members.length * WORDS).map((_, i) => bits[members[i >> 2] * WORDS + (i & 3)]);
}

function majoritiesOf(bits: Int32Array, groups: number[][]): Int32Array {
  const rows = new Int32Array(groups.length * WORDS);
  groups.forEach((group, row) => {
    const stride = Math.ceil(group.length / 64);
    for (let bit = 0; bit < BYTES; bit++) {
      let lead = 0;
      for (let i = 0; i < group.length; i += stride)
        lead += 2 * ((bits[group[i] * WORDS + (bit >> 5)] >>> bit) & 1) - 1;
      if (lead > 0) rows[row * WORDS + (bit >> 5)] |= 1 << bit;
    }
  });
  return rows;
}

export function growTree(bits: Int32Array, members = Array.from({ length: bits.length / WORDS }, (_, i) => i)): Tree {
  const leaf = () => ({ bits: rowsOf(bits, members), children: [], members: Int32Array.from(members) });
  if (members.length <= LEAF_SIZE) return leaf();
  const count = Math.min(BRANCHES, Math.ceil((2 * members.length) / LEAF_SIZE));
  let groups = Array.from({ length: count }, (_, i) => [members[Math.floor((i * members.length) / count)]]);
  let centres: Int32Array = new Int32Array();
  for (let round = 0; round < 4; round++) {
    centres = majoritiesOf(bits, groups);
    groups = groups.map(() => []);
    for (const member of members) groups[nearestRow(centres, bits, member * WORDS) & ROW_MASK].push(member);
  }
  const used = [...groups.keys()].filter((i) => groups[i].length > 0);
  if (used.length === 1) return leaf();
  return { bits: rowsOf(centres, used), children: used.map((i) => growTree(bits, groups[i])), members: NONE };
}

/**
 * For each descriptor of `query`, a close member of the tree under each of the root's `tries` nearest children,
 * and the number of bits in which it differs.
 */
export function nearMembers(
  tree: Tree,
  { bits }: Descriptors,
  tries: 1 | 2,
): { members: Int32Array; gaps: Uint8Array } {
  const members = new Int32Array((bits.length / WORDS) * tries);
  const gaps = new Uint8Array(members.length).fill(BYTES);
  for (let at = 0, to = 0; at < bits.length; at += WORDS) {
    for (let tried = 0, taken = -1; tried < tries; tried++, to++) {
      if (tried >= tree.bits.length / WORDS) continue;
      let nearest = nearestRow(tree.bits, bits, at, taken);
      let node = tree;
      taken = nearest & ROW_MASK;
      while (node.children.length > 0) {
        node = node.children[nearest & ROW_MASK];
        nearest = nearestRow(node.bits, bits, at);
      }
      members[to] = node.members[nearest & ROW_MASK];
      gaps[to] = nearest >> ROW_BITS;
    }
  }
  return { members, gaps };
}

/** The cosine of the angle between two descriptors. */
export function likeness(one: Descriptors, index: number, other: Descriptors, otherIndex: number): number {
  const a = one.bytes;
  const b = other.bytes;
  let sum = 0;
  for (let i = index * BYTES, j = otherIndex * BYTES, end = i + BYTES; i < end; i += 4, j += 4) {
    sum = (sum + a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2] + a[i + 3] * b[j + 3]) | 0;
  }
  return sum / 512 ** 2;
}
