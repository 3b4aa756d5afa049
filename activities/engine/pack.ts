import type { ByteRange } from '../../media/store.js';

/** Gathers a block's pictures into one object: a store is slow with many small ones. A repeated picture is kept once. */
export class Pack {
  private readonly parts: { bytes: Buffer; range: ByteRange }[] = [];
  private size = 0;

  add(bytes: Buffer): ByteRange {
    const same = this.parts.find((part) => part.bytes.equals(bytes));
    if (same) return same.range;
    const range = { offset: this.size, length: bytes.length };
    this.parts.push({ bytes, range });
    this.size += bytes.length;
    return range;
  }

  bytes(): Buffer {
    return Buffer.concat(this.parts.map(({ bytes }) => bytes));
  }
}
