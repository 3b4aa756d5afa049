import type { Picture } from '../schema/geometry.js';

function halve({ data, width, height }: Picture): Picture {
  const half = { width: Math.max(1, width >> 1), height: Math.max(1, height >> 1), channels: 1 as const };
  const out = new Uint8Array(half.width * half.height);
  const [right, down] = [width > 1 ? 1 : 0, height > 1 ? width : 0];
  for (let y = 0, to = 0; y < half.height; y++) {
    for (let x = 0, from = 2 * y * width; x < half.width; x++, from += 2) {
      out[to++] = (data[from] + data[from + right] + data[from + down] + data[from + down + right] + 2) >> 2;
    }
  }
  return { ...half, data: out };
}

/** A grey picture at its own size (level 0), at half of it (level 1), and so on. Levels are made when first asked for. */
export class Pyramid {
  private readonly levels: Picture[];

  constructor(picture: Picture) {
    this.levels = [picture];
  }

  level(index: number): Picture {
    while (this.levels.length <= index) this.levels.push(halve(this.levels[this.levels.length - 1]));
    return this.levels[index];
  }

  /** The first level whose longer side is at most `sidePx`. */
  levelWithin(sidePx: number): number {
    const { width, height } = this.levels[0];
    return Math.max(0, Math.ceil(Math.log2(Math.max(width, height) / sidePx)));
  }
}
